namespace Tandem.Jobs;

/// <summary>A schedule as requests and settings give it, and as it is stored.</summary>
internal sealed record ScheduleDefinition(
    JobRequest Job,
    string? Cron = null,
    TimeSpan? Every = null,
    string? TimeZone = null,
    Overlap Overlap = Overlap.Skip,
    Misfire Misfire = Misfire.RunOnce,
    bool Paused = false
)
{
    public static ScheduleDefinition From(Schedule schedule, object args, JobKinds kinds, ValueJson values) =>
        new(
            JobRequest.From(kinds.ForArgs(args.GetType()).Name, schedule.JobOptions) with
            {
                Args = values.ToArguments(args),
            },
            schedule.Cron,
            schedule.Every,
            schedule.TimeZone,
            schedule.Overlap,
            schedule.Misfire,
            schedule.Paused
        );

    /// <summary>Checks everything, and returns the job that a tick would enqueue.</summary>
    public NewJob Check(JobFactory factory, bool fromRest, FieldErrors errors)
    {
        Timetable.Check(this, errors);
        errors.Add("job.runAt", Job.RunAt is null ? null : "A schedule's job has no time of its own.");
        errors.Add("job.after", Job.After is null ? null : "A schedule's job cannot wait for other jobs.");
        return factory.Create(Job, fromRest, errors.Under("job"));
    }

    /// <summary>The concurrency key is what keeps runs apart, also when one is started by hand or is still winding down after a cancel.</summary>
    public NewJob JobFor(string id, JobFactory factory)
    {
        var job = factory.Create(Job, fromRest: false, new());
        return Overlap == Overlap.Allow ? job : job with { ConcurrencyKey = job.ConcurrencyKey ?? $"schedule:{id}" };
    }
}
