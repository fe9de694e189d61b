namespace Tandem.Jobs;

internal sealed class PollJobHandler(PollRecorder recorder, PollExecution execution) : IJobHandler<PollJob>
{
    public async Task HandleAsync(PollJob args, JobContext job, CancellationToken cancellationToken)
    {
        var askedAt = System.Diagnostics.Stopwatch.GetTimestamp();
        if (await recorder.BeginAsync(args.Poll, args.Claim) is not { } run)
        {
            job.SetResult("The poll has been stopped, changed or taken over.");
        }
        else if (
            await execution.RunAsync(
                run,
                askedAt,
                failure => job.Attempt < args.MaxAttempts && RetryStrategy.Jobs.IsWorthRetrying(failure),
                job.Attempt == 1 ? args.Shift : default
            ) is
            { } failure
        )
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
        }
    }
}
