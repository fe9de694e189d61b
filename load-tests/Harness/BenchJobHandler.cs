namespace Tandem.LoadTests;

internal sealed class BenchJobHandler(TandemNode.Starts starts) : IJobHandler<BenchJob>
{
    public Task HandleAsync(BenchJob args, JobContext job, CancellationToken cancellationToken)
    {
        starts.Next?.TrySetResult(Stopwatch.GetTimestamp());
        return Task.CompletedTask;
    }
}
