using Tandem.Host;
using Tandem.Jobs;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds the [Poll] methods in this assembly.

var app = builder.Build();
app.MapTandem();
app.MapCartPolls(); // Shown under "Give a poll arguments".
return await app.RunTandemAsync(args);

public class Sales(EventLog log, TimeProvider time)
{
    [Poll("1s", Name = "recent-orders", Event = "sales:changed")]
    public async Task<int> CountRecentOrdersAsync()
    {
        var query = new EventQuery { Name = "order:placed", Since = time.GetUtcNow().AddHours(-1) };
        var orders = await log.ReadAsync(query, limit: 1000);
        return orders.Count;
    }
}
