namespace Tandem.Jobs;

/// <summary>Measures the backlog of queues and polls, for health checks and metrics.</summary>
internal sealed class LoadMeter(Database database, DeclaredPolls polls)
{
    private const int MaxMeasuredQueues = 100;

    /// <summary>The last measurement.</summary>
    public ClusterLoad Load { get; private set; } = new([], PollLatenessMs: 0);

    public async Task<ClusterLoad> MeasureAsync()
    {
        var pool = database.Reserved;
        var names = await QueueStore.ListNamesAsync(pool);
        var queues = await NodeStore.MeasureQueuesAsync(
            pool,
            [.. names.Order(StringComparer.Ordinal).Take(MaxMeasuredQueues)]
        );
        var pollLatenessMs = await NodeStore.PollLatenessAsync(pool, polls.Ids);

        var load = new ClusterLoad(queues, pollLatenessMs);
        Load = load;
        return load;
    }
}
