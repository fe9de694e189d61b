using Microsoft.AspNetCore.Authorization;
using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: guards-invoice
public record InvoiceState(bool IsApproved = false, decimal Paid = 0);

[Component("invoice", Shared = true)]
public class Invoice : Component<InvoiceState>
{
    [Action, Authorize(Roles = "accountant,manager")]
    public InvoiceState Approve() => State with { IsApproved = true };

    [Action, Idempotent("5m")]
    public InvoiceState Pay(decimal amount) => State with { Paid = State.Paid + amount };
}

// end-snippet

// begin-snippet: guards-middleware
public class TrimAttribute : ComponentMiddlewareAttribute
{
    public override Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        foreach (var (name, value) in call.Arguments.ToList())
        {
            if (value is string text)
            {
                call.Arguments[name] = text.Trim();
            }
        }

        return next();
    }
}

public record AddressState(string City = "");

[Component("address"), Logged]
public class Address : Component<AddressState>
{
    [Action, Trim(Priority = 150)] // Runs before validation, which has 100.
    public AddressState Move(string city) => new(city);
}

// end-snippet

// begin-snippet: guards-cache
public record PricesState(string Currency = "EUR");

[Component("prices", Shared = true)]
public class Prices(IState documents, IComponents components) : Component<PricesState>
{
    [Action, Cached("1h", Tags = ["price:{sku}"], VaryBy = VaryBy.Nothing)]
    public async Task<decimal> QuoteAsync(string sku) => await documents.GetAsync<decimal>($"price.{sku}");

    [Action, RequirePermissions("prices:write")]
    public async Task ChangeAsync(string sku, decimal price)
    {
        await documents.SetAsync($"price.{sku}", price);
        components.InvalidateCache($"price:{sku}");
    }
}
// end-snippet
