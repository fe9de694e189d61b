namespace Tandem.Jobs;

internal sealed class LoadMeter(Database database, DeclaredPolls polls)
{
    private const int MostQueues = 100;

    public ClusterLoad Load { get; private set; } = new([], 0);

    public async Task<ClusterLoad> MeasureAsync()
    {
        var pool = database.Reserved;
        return Load = new(
            await NodeStore.LoadAsync(
                pool,
                [.. (await QueueStore.NamesAsync(pool)).Order(StringComparer.Ordinal).Take(MostQueues)]
            ),
            await NodeStore.PollLatenessAsync(pool, polls.Ids)
        );
    }
}
