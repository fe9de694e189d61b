namespace Tandem.Jobs;

/// <summary>
/// Fires due schedules. A tick's jobs commit together with the move to the next tick, so each tick fires once in the
/// cluster.
/// </summary>
internal sealed class Scheduler(
    LoopContext context,
    DeclaredSchedules declared,
    JobFactory factory,
    SecretVault vault,
    JobSettings settings
) : BackgroundLoop(context, WakeupTopics.Schedules)
{
    private const int BatchSize = 1000;
    private const int MaxJobsPerBatch = 10 * BatchSize;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMinutes(1);

    // For when a schedule was due, but another transaction had locked it or fired it first.
    private static readonly TimeSpan PauseAfterEmptyBatch = TimeSpan.FromMilliseconds(20);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var untilDue = await ScheduleStore.TimeToNextAsync(Context.Database.Reserved, declared.Ids);
        if (untilDue is null || untilDue > TimeSpan.Zero)
        {
            return ClampToPollInterval(untilDue);
        }

        await using var work = Context.BeginWork();
        await work.LockAsync(AdvisoryLock.Scheduler, settings.Lease);
        await Statement.PlanByIndex.ExecuteAsync(work);
        var due = await ScheduleStore.LockDueAsync(work, declared.Ids, BatchSize);
        await FireBatchAsync(work, due);
        await work.CommitAsync();
        return due.Count > 0 ? TimeSpan.Zero : PauseAfterEmptyBatch;
    }

    private async Task FireBatchAsync(UnitOfWork work, List<DueSchedule> due)
    {
        List<NewJob> jobs = [];
        List<(FiredSchedule Outcome, int? LastJobIndex)> fired = [];
        foreach (var schedule in due)
        {
            // The rest stay due for the next round.
            if (jobs.Count >= MaxJobsPerBatch)
            {
                break;
            }

            var countBefore = jobs.Count;
            var outcome = Fire(schedule, jobs);
            int? lastJobIndex = jobs.Count > countBefore ? jobs.Count - 1 : null;
            fired.Add((outcome, lastJobIndex));
        }

        var inserted = await JobLifecycle.EnqueueAsync(work, jobs);
        var outcomes = fired.SelectArray(schedule =>
            schedule.LastJobIndex is { } index ? schedule.Outcome with { JobId = inserted[index].Id } : schedule.Outcome
        );
        await ScheduleStore.RecordAsync(work, outcomes);
    }

    /// <summary>Adds the jobs of a schedule's due ticks to <paramref name="jobs"/>.</summary>
    private FiredSchedule Fire(DueSchedule schedule, List<NewJob> jobs)
    {
        var nextRunAt = schedule.Now + PauseAfterFailure;
        try
        {
            // The masked definition gives the next tick even if this node's keys cannot open the whole one.
            var timetable = new Timetable(TandemJson.Read<ScheduleDefinition>(schedule.Definition), schedule.DueAt);
            nextRunAt = timetable.After(schedule.Now);

            var json = vault.Open(schedule.Definition, schedule.SealedDefinition);
            var definition = TandemJson.Read<ScheduleDefinition>(json);
            var (ticks, runs) = timetable.Settle(schedule.DueAt, schedule.Now, definition.Misfire);
            if (schedule.IsLastJobUnfinished && definition.Overlap == Overlap.Skip)
            {
                runs = 0;
            }

            if (runs > 0)
            {
                jobs.AddRange(Enumerable.Repeat(definition.CreateJob(schedule.Id, factory), runs));
            }

            return new FiredSchedule(schedule.Id, nextRunAt, JobId: null, Skipped: ticks - runs);
        }
        catch (Exception exception)
        {
            // A schedule that cannot be fired, because its job kind is gone for instance, must not hold up the others.
            Context.Errors.Handle(exception, new ErrorOrigin($"schedule {schedule.Id}", "schedule"));
            return new FiredSchedule(schedule.Id, nextRunAt, JobId: null, Skipped: 1);
        }
    }
}
