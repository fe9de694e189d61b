using System.ComponentModel.DataAnnotations;
using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds the handlers in this assembly.

var app = builder.Build();
app.MapTandem();
app.MapPost("/orders/{id}/ship", ShipAsync).WithTandem(); // Commits before it replies.
return await app.RunTandemAsync(args);

static async Task<IResult> ShipAsync(int id, IJobs jobs)
{
    var jobId = await jobs.EnqueueAsync(new ShipOrder(id));
    return Results.Accepted($"/api/jobs/{jobId}", new { jobId });
}

[Job("ship-order", Queue = "shipping", Timeout = "1m")]
public record ShipOrder([Range(1, int.MaxValue)] int OrderId);

public class ShipOrderHandler(IState state) : IJobHandler<ShipOrder>
{
    public async Task HandleAsync(ShipOrder args, JobContext job, CancellationToken cancellationToken)
    {
        await state.SetAsync($"order.{args.OrderId}", new { status = "shipped" });
        job.SetResult(new { parcel = $"P-{args.OrderId}" });
    }
}
