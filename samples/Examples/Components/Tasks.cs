using System.Diagnostics;
using System.Text.Json.Nodes;
using Tandem.Host;
using Tandem.Jobs;

// begin-snippet: components-result
public record OrderState(string Status = "draft");

[Component("order")]
public class Order(IJobs jobs) : Component<OrderState>
{
    [Action]
    public ActionOutcome<OrderState> Place()
    {
        jobs.Enqueue(new ShipOrder(Self)); // Self names this instance.
        Raise("order:placed");
        return WithResult(new OrderState("placed"), new { deliveryDays = 2 });
    }
}

// end-snippet

// begin-snippet: components-job
[Job("ship-order")]
public record ShipOrder(ComponentRef Order);

public class ShipOrderHandler(IComponents components) : IJobHandler<ShipOrder>
{
    public async Task HandleAsync(ShipOrder args, JobContext job, CancellationToken cancellationToken)
    {
        await components.UpdateAsync<OrderState>(args.Order, order => order with { Status = "shipped" });
    }
}

// end-snippet

// begin-snippet: components-mount
public record PayoutState(string Payee, [Encrypted] string Iban);

[Component("payout")]
public class Payout : Component<PayoutState>
{
    protected override PayoutState Initial => new("", "");

    [Mount(OpenToRest = true)]
    public PayoutState Mount(string payee, string iban) => new(payee, iban);
}

// end-snippet

// begin-snippet: components-upgrade
public record ProfileState(string DisplayName = "");

[Component("profile", StateVersion = 2)]
public class Profile : Component<ProfileState>
{
    protected override void Upgrade(JsonObject stored, int version)
    {
        // Version 1 called the property "name".
        if (version < 2)
        {
            stored["displayName"] = stored["name"]?.DeepClone();
        }
    }
}

// end-snippet

public static class ComponentTests
{
    // begin-snippet: components-test
    public static async Task PlacingAnOrderShipsItAsync(IServiceProvider services)
    {
        await using var order = await services.MountForTestAsync<OrderState>("order");

        await order.CallAsync("place");

        Trace.Assert(order.State.Status == "placed");
        Trace.Assert(order.Events.Single().Name == "order:placed");
        Trace.Assert(order.Jobs.Single().Kind == "ship-order");
    }

    // end-snippet

    // This one is for the Showcase's cart, which has a view.
    // begin-snippet: views-test
    public static async Task CartShowsItsLinesAsync(IServiceProvider services)
    {
        await using var cart = await services.MountForTestAsync<CartState>("cart");
        await cart.AssertSnapshotAsync("empty-cart");

        await cart.CallAsync("add", new { sku = "tea" });

        await cart.AssertSeesAsync("Green tea", fragment: "lines");
    }
    // end-snippet
}
