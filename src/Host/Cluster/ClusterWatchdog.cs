namespace Tandem.Host;

/// <summary>Starts the private cluster again after a crash, since nobody else looks after it.</summary>
internal sealed class ClusterWatchdog(LoopContext context, PrivateCluster cluster) : BackgroundLoop(context)
{
    protected override bool RunsOnThisNode => cluster.IsInUse;

    protected override Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        cluster.RestartIfCrashed();
        return Task.FromResult(PollInterval);
    }
}
