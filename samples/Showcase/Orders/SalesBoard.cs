namespace Showcase;

/// <summary>Sales figures that a poll keeps up to date.</summary>
internal sealed class SalesBoard(EventLog log, TimeProvider time)
{
    [Poll("2s", Event = "sales:changed")]
    public async Task<int> OrdersInTheLastMinute()
    {
        var since = time.GetUtcNow().AddMinutes(-1);
        var orders = await log.ReadAsync(new() { Name = "order:placed", Since = since }, limit: 1000);
        return orders.Count;
    }
}
