namespace Tandem.Host;

/// <summary>
/// Finds a sweep's matches once, and then changes them in order. Each few commit together with the sweep's place, so
/// none is missed or changed twice, however often the sweep is interrupted.
/// </summary>
internal sealed class SweepHandler(Database database, SweepMatcher matcher, IServiceScopeFactory scopes)
    : IJobHandler<Sweep>
{
    private const int JobsPerCommit = 25;

    public async Task HandleAsync(Sweep args, JobContext job, CancellationToken cancellationToken)
    {
        var matches = await SweepStore.FindMatchesAsync(database, job.Id);
        if (matches is null)
        {
            // Jobs that were created after the request are not meant.
            var until = args.Filter.Until < job.CreatedAt ? args.Filter.Until : job.CreatedAt;
            var found = await matcher.FindAsync(
                args with
                {
                    Filter = args.Filter with { Until = until },
                },
                cancellationToken
            );

            // Retried jobs must keep their order. But a job can be deleted only after those that wait for it, which are newer.
            var ordered = args.Action == SweepAction.Delete ? found.OrderDescending() : found.Order();
            await SweepStore.SaveMatchesAsync(database, job.Id, [.. ordered]);
            matches = (await SweepStore.FindMatchesAsync(database, job.Id))!;
        }

        var place = (Taken: 0, Changed: 0);
        while (place.Taken < matches.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            place = await ChangeNextAsync(args, job.Id, matches);
            await job.ReportProgressAsync(100.0 * place.Taken / matches.Length, $"{place.Taken} of {matches.Length}");
        }

        job.SetResult(
            new
            {
                matched = matches.Length,
                changed = place.Changed,
                skipped = matches.Length - place.Changed,
            }
        );
    }

    // Returns false if the job has changed or gone since it matched, or if another one holds its unique key.
    private static async Task<bool> TryChangeAsync(Sweep sweep, long id, JobClient jobs, UnitOfWork work)
    {
        if (await JobStore.FindAsync(work, id) is not { } row || !sweep.AppliesTo(JobStates.From(row.State)))
        {
            return false;
        }

        // A retry does not wait for parents again, and a deleted parent would take along jobs that do not match.
        var wouldBreakOrder = sweep.Action switch
        {
            SweepAction.Retry => JobHistory.WasCancelledWhileWaiting(row),
            SweepAction.Delete => await JobPruneStore.IsWaitedForAsync(work, id),
            _ => false,
        };
        if (wouldBreakOrder)
        {
            return false;
        }

        try
        {
            if (sweep.Action == SweepAction.Retry)
            {
                await jobs.RetryRowAsync(id, mayNameQueue: _ => false);
            }
            else if (!JobStates.IsFinished(row.State))
            {
                await jobs.CancelRowAsync(id);
            }
        }
        catch (TandemException exception) when (exception.Code == ErrorCodes.JobStateForbids)
        {
            return false;
        }

        return sweep.Action != SweepAction.Delete || await JobPruneStore.DeleteFinishedAsync(work, id);
    }

    private async Task<(int Taken, int Changed)> ChangeNextAsync(Sweep sweep, long sweepId, long[] matches)
    {
        await using var scope = scopes.CreateWorkScope(WorkOwner.Creator);
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        var jobs = scope.ServiceProvider.GetRequiredService<JobClient>();

        var (taken, changed) = await SweepStore.LockPlaceAsync(work, sweepId);
        foreach (var id in matches.Skip(taken).Take(JobsPerCommit))
        {
            taken++;
            changed += await TryChangeAsync(sweep, id, jobs, work) ? 1 : 0;
        }

        await SweepStore.SavePlaceAsync(work, sweepId, taken, changed);
        await work.CommitAsync();
        return (taken, changed);
    }
}
