using Microsoft.AspNetCore.Authorization;

namespace Shop;

public sealed record CartState(int Count = 0, Order? Order = null, [property: Encrypted] string? Voucher = null);

[Component("cart", History = 5, StateVersion = 2), AllowAnonymous, Uploads]
public sealed class Cart : Component<CartState>
{
    [Action]
    public CartState Fill() => new(State.Count + 1, Order.Sample, "ten-off");

    [Action, Logged, RateLimit(1000, "1m")]
    public ActionOutcome<CartState> Check()
    {
        Broadcast("checked", new { State.Count });
        var result = $"{State.Order?.RequireWhole()} {State.Voucher}";
        return WithResult(State with { Count = State.Count + 1 }, result);
    }

    [Action]
    public async Task<string> ReadAsync(Upload file)
    {
        using var reader = new StreamReader(file.OpenRead());
        return $"{file.FileName}: {await reader.ReadToEndAsync()}";
    }
}

public sealed record TillState(int Count = 0);

[Component("till", Shared = true, History = 5)]
public sealed class Till : Component<TillState>
{
    protected override TillState Initial => new(100);

    [Action, Doubling]
    public TillState Ring(int amount = 1)
    {
        Show(new Toast("Thank you", ToastKind.Success));
        return new(State.Count + amount);
    }
}

public sealed class DoublingAttribute : ComponentMiddlewareAttribute
{
    public override Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        call.Arguments["amount"] = 2 * (int)call.Arguments["amount"]!;
        return next();
    }
}

public sealed class Scanner : IUploadScanner
{
    public Task<bool> IsCleanAsync(Upload upload, CancellationToken cancellationToken) =>
        Task.FromResult(upload.Length > 0);
}
