using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds the [OnEvent] methods in this assembly.

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders/{id}/pay", Pay).WithTandem();
return await app.RunTandemAsync(args);

static IResult Pay(int id, decimal total, IEvents events)
{
    events.Publish(new OrderPaid(id, total));
    return Results.Accepted();
}

[Event("order:paid")] // Without this attribute, the name is OrderPaid.
public record OrderPaid(int OrderId, decimal Total);

public class Revenue(IState state)
{
    // Runs in the publisher's transaction, so this write commits with the event.
    [OnEvent]
    public async Task AddAsync(OrderPaid paid) =>
        await state.ApplyAsync("revenue", StateAction.Increment, "total", paid.Total);
}
