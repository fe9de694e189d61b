namespace Shop;

[Job("ship", Queue = "shipping", Timeout = "1m")]
public sealed record Ship(Order Order, LoggedEvent? Event = null);

/// <summary>Fails while the document <c>closed.name</c> exists, and hangs while <c>stuck.name</c> does.</summary>
[Job("pack", OpenToRest = true)]
public sealed record Pack(string Name);

[Event("order:placed")]
public sealed record OrderPlaced(Order Order);

public sealed class Handlers(IState state, IConfiguration configuration) : IJobHandler<Ship>, IJobHandler<Pack>
{
    public async Task HandleAsync(Ship args, JobContext job, CancellationToken cancellationToken)
    {
        await job.ReportProgressAsync(50, "Halfway");
        job.SetResult(new { order = args.Order.RequireWhole(), node = configuration["Node"], cause = args.Event?.Name });
    }

    public async Task HandleAsync(Pack args, JobContext job, CancellationToken cancellationToken)
    {
        if (await state.FindAsync($"closed.{args.Name}") is not null)
        {
            throw new InvalidOperationException("The packing station is closed.");
        }

        while (await state.FindAsync($"stuck.{args.Name}") is not null)
        {
            await Task.Delay(100, cancellationToken);
        }

        await state.ApplyAsync($"packed.{args.Name}", StateAction.Increment);
    }

    [OnEvent(Delivery = Delivery.Durable, Queue = "billing")]
    public object Bill(OrderPlaced placed) => new { order = placed.Order.RequireWhole(), node = configuration["Node"] };

    [Poll("1h", Name = "stock")]
    public Task<int> CountStockAsync() => state.GetAsync<int>("stock");

    /// <summary>A plain Hangfire job.</summary>
    [Hangfire.Queue("plain")]
    public static int Add(int left, int right) => left + right;
}
