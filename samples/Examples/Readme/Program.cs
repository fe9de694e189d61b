using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds ShipOrderHandler in this assembly.

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders/{id}", PlaceOrderAsync).WithTandem(); // Commits before it replies.
return await app.RunTandemAsync(args);

static async Task<IResult> PlaceOrderAsync(int id, IState state, IJobs jobs)
{
    // Both happen, or neither does.
    await state.SetAsync($"order.{id}", new { status = "placed" });
    jobs.Enqueue(new ShipOrder(id));
    return Results.Accepted();
}

[Job("ship-order")]
public record ShipOrder(int OrderId);

public class ShipOrderHandler(IState state) : IJobHandler<ShipOrder>
{
    // What this writes commits with the job's success. If it throws, the job is retried.
    public async Task HandleAsync(ShipOrder args, JobContext job, CancellationToken cancellationToken) =>
        await state.SetAsync($"order.{args.OrderId}", new { status = "shipped" });
}
