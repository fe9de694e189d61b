namespace Tandem.Jobs;

/// <summary>Fires due schedules. A tick's jobs commit with the move to the next tick, so it fires once in the cluster.</summary>
internal sealed class Scheduler(
    LoopContext context,
    DeclaredSchedules declared,
    JobFactory factory,
    SecretVault vault,
    JobSettings settings
) : BackgroundLoop(context, WakeupTopics.Schedules)
{
    private const int Portion = 1000;
    private const int MostJobs = 10 * Portion;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMinutes(1);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (
            await ScheduleStore.TimeToNextAsync(Context.Database.Reserved, declared.Ids) is var untilNext
            && !(untilNext <= TimeSpan.Zero)
        )
        {
            return AtMostOnePoll(untilNext);
        }

        await using var work = Context.BeginWork();
        await work.LockAsync(AdvisoryLock.Scheduler, settings.Lease);
        await Statement.PlanByIndex.ExecuteAsync(work);
        List<NewJob> jobs = [];
        List<(FiredSchedule Outcome, int? LastJob)> fired = [];
        foreach (
            var schedule in (await ScheduleStore.LockDueAsync(work, declared.Ids, Portion)).TakeWhile(_ =>
                jobs.Count < MostJobs
            )
        )
        {
            var before = jobs.Count;
            fired.Add((Fire(schedule, jobs), jobs.Count > before ? jobs.Count - 1 : null));
        }

        var inserted = await JobLifecycle.EnqueueAsync(work, jobs);
        await ScheduleStore.RecordAsync(
            work,
            fired.SelectArray(one => one.Outcome with { JobId = one.LastJob is { } last ? inserted[last].Id : null })
        );
        await work.CommitAsync();
        return fired.Count > 0 ? TimeSpan.Zero : TimeSpan.FromMilliseconds(20);
    }

    // A schedule that cannot be fired, because its kind is gone for instance, must not hold up the others.
    private FiredSchedule Fire(DueSchedule schedule, List<NewJob> jobs)
    {
        var next = schedule.Now + PauseAfterFailure;
        try
        {
            var timetable = new Timetable(TandemJson.Read<ScheduleDefinition>(schedule.Definition), schedule.DueAt);
            next = timetable.After(schedule.Now);
            var definition = TandemJson.Read<ScheduleDefinition>(
                vault.Open(schedule.Definition, schedule.SealedDefinition)
            );
            var (ticks, runs) = timetable.Settle(schedule.DueAt, schedule.Now, definition.Misfire);
            runs = schedule.IsBusy && definition.Overlap == Overlap.Skip ? 0 : runs;
            jobs.AddRange(runs == 0 ? [] : Enumerable.Repeat(definition.JobFor(schedule.Id, factory), runs));
            return new(schedule.Id, next, null, ticks - runs);
        }
        catch (Exception exception)
        {
            Context.Errors.Handle(exception, new($"schedule {schedule.Id}", "schedule"));
            return new(schedule.Id, next, null, Skipped: 1);
        }
    }
}
