using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Tandem.Jobs;

/// <summary>Runs a poll whose claim <see cref="PollRunner"/> has passed on to a job.</summary>
internal sealed class PollJobHandler(PollRecorder recorder, PollExecution execution) : IJobHandler<PollJob>
{
    public async Task HandleAsync(PollJob args, JobContext job, CancellationToken cancellationToken)
    {
        var claimRequestedAt = Stopwatch.GetTimestamp();
        var run = await recorder.BeginAsync(args.Poll, args.Claim);
        if (run is null)
        {
            job.SetResult("The poll has been stopped, changed or taken over.");
            return;
        }

        // A retry must not move the ticks again.
        var shift = job.Attempt == 1 ? args.Shift : TimeSpan.Zero;
        var failure = await execution.RunAsync(run, claimRequestedAt, WillRetry, shift);
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        bool WillRetry(Exception exception) =>
            job.Attempt < args.MaxAttempts && RetryStrategy.Jobs.IsWorthRetrying(exception);
    }
}
