namespace Tandem.LoadTests;

internal sealed class BenchJobHandler(JobStartSignal signal) : IJobHandler<BenchJob>
{
    public Task HandleAsync(BenchJob args, JobContext job, CancellationToken cancellationToken)
    {
        signal.NextStart?.TrySetResult(Stopwatch.GetTimestamp());
        return Task.CompletedTask;
    }
}
