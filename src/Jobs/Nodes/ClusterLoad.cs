namespace Tandem.Jobs;

/// <summary>The cluster's load as this node last saw it.</summary>
internal sealed record ClusterLoad(IReadOnlyList<QueueLoad> Queues, double PollLatenessMs)
{
    public double QueueWaitMs =>
        Queues.Where(queue => !queue.Paused).Select(queue => queue.WaitMs).DefaultIfEmpty().Max();
}
