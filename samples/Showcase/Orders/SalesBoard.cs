namespace Showcase;

internal sealed class SalesBoard(EventLog log, TimeProvider time)
{
    [Poll("2s", Event = "sales:changed")]
    public async Task<int> OrdersInTheLastMinute() =>
        (
            await log.ReadAsync(new() { Name = "order:placed", Since = time.GetUtcNow().AddMinutes(-1) }, limit: 1000)
        ).Count;
}
