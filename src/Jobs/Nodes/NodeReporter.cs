namespace Tandem.Jobs;

/// <summary>Publishes this node's presence, circuits and activity, and carries out the resets of circuits that were asked for anywhere.</summary>
internal sealed class NodeReporter(
    LoopContext context,
    Boundaries boundaries,
    AttemptLog log,
    ErrorRate rate,
    JobSettings jobs,
    LoadMeter meter,
    TimeProvider time
) : BackgroundLoop(context, WakeupTopics.Boundaries)
{
    private static readonly TimeSpan Heartbeat = NodeStore.ReportLifetime / 3;

    private readonly DateTimeOffset _startedAt = time.GetUtcNow();
    private Dictionary<string, Guid>? _seenResets;
    private (string? Json, long At) _last;
    private (long Requests, long Jobs, long Failures) _reported;

    public string Node { get; } = $"{Environment.MachineName}:{Environment.ProcessId}:{Guid.NewGuid().ToString()[..4]}";

    protected override bool RunsHere => true;

    /// <summary>The nodes that are running, by name.</summary>
    public static async Task<Dictionary<string, NodeReport>> ReadAllAsync(ISqlSession session, NodeReporter? self)
    {
        var reports = (await NodeStore.ReadReportsAsync(session)).ToDictionary(
            row => row.Node,
            row => TandemJson.Read<NodeReport>(row.Report)
        );
        if (self is not null)
        {
            reports[self.Node] = self.Report();
        }

        return reports;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);

        // If this fails, the report expires by itself.
        await NodeStore
            .WithdrawAsync(Context.Database.Reserved, Node)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var resets = (await BoundaryStore.ReadResetsAsync(Context.Database.Reserved)).ToDictionary();
        foreach (var (pattern, _) in resets.Except(_seenResets ?? resets))
        {
            await boundaries.CloseAsync(pattern);
        }

        _seenResets = resets;
        var json = TandemJson.Write(Report());
        var isDue = _last.Json is null || Environment.TickCount64 - _last.At >= Heartbeat.TotalMilliseconds;
        if (json != _last.Json || isDue)
        {
            await NodeStore.ReportAsync(Context.Database.Reserved, Node, json);
            _last = (json, isDue ? Environment.TickCount64 : _last.At);
        }

        if (isDue)
        {
            var totals = rate.Totals;
            var load = await meter.MeasureAsync();
            await NodeStore.AddActivityAsync(
                Context.Database.Reserved,
                totals.Requests - _reported.Requests,
                totals.Jobs - _reported.Jobs,
                totals.Failures - _reported.Failures,
                load.QueueWaitMs
            );
            _reported = totals;
        }

        return PollInterval;
    }

    private NodeReport Report() =>
        new(
            boundaries.States(),
            log.Snapshot(),
            Context.Roles.ToString(),
            Context.Roles.Worker ? jobs.Workers : 0,
            typeof(NodeReporter).Assembly.GetName().Version!.ToString(3),
            _startedAt
        );
}
