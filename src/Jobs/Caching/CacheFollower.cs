namespace Tandem.Jobs;

/// <summary>Applies the other nodes' invalidations to this node's cache, from when that is first used.</summary>
internal sealed class CacheFollower(LoopContext context, ClusterCache cache)
    : BackgroundLoop(context, WakeupTopics.Cache)
{
    private const int Span = 50_000;

    private LogHead? _reached;

    protected override bool RunsHere => true;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (!cache.IsInUse)
        {
            return PollInterval;
        }

        var pool = Context.Database.Reserved;
        var started = Environment.TickCount64;
        await LogStore.SequenceAsync(pool);
        var page = _reached is null
            ? null
            : await LogStore.ReadAsync(pool, _reached.Position, Span, [$"{LogKinds.Cache}:*"]);
        var head = page?.Head ?? await LogStore.HeadAsync(pool);
        if (
            page is null
            || head.Epoch != _reached!.Epoch
            || _reached.Position < head.ValuesPruned
            || _reached.Position > head.Position
            || head.Position - page.Through > Span
        )
        {
            cache.Clear();
            _reached = head;
        }
        else
        {
            page.Entries.ForEach(entry => cache.InvalidateHere(entry.Name));
            _reached = head with { Position = page.Through };
        }

        cache.NoteFollowed(started);
        await Task.Delay(10, stopping);
        return _reached.Position < head.Position ? TimeSpan.Zero : PollInterval;
    }
}
