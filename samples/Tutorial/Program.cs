using Shop;
using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds this project's job handlers, migrations, polls and components.

var app = builder.Build();
app.UseStaticFiles(); // Serves the web page of the last step.
app.MapTandem();
app.MapPost("/parcels/{product}", SendParcelAsync).WithTandem();
return await app.RunTandemAsync(args);

static async Task<IResult> SendParcelAsync(string product, IJobs jobs)
{
    var jobId = await jobs.EnqueueAsync(new ShipParcel(product));
    return Results.Accepted($"/api/jobs/{jobId}", new { jobId });
}
