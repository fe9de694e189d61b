using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A schedule as requests and settings give it, and as it is stored.</summary>
internal sealed record ScheduleDefinition(
    JobRequest Job,
    string? Cron = null,
    TimeSpan? Every = null,
    string? TimeZone = null,
    Overlap Overlap = Overlap.Skip,
    Misfire Misfire = Misfire.RunOnce,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Paused = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] CronDialect? Dialect = null
)
{
    /// <summary>Equal for two definitions that tick at the same times. It is stored.</summary>
    public string DescribeTiming()
    {
        var timing = TandemJson.Write(
            new
            {
                Cron,
                Every,
                TimeZone,
            }
        );
        return Dialect is null or CronDialect.Hangfire ? timing : $"{timing} {EnumNames.Of(Dialect.Value)}";
    }

    public static ScheduleDefinition From(Schedule schedule, object args, JobKinds kinds, ValueJson values)
    {
        var job = JobRequest.From(kinds.ForArgs(args.GetType()).Name, schedule.JobOptions);
        return new ScheduleDefinition(
            job with
            {
                Args = values.ToArguments(args),
            },
            schedule.Cron,
            schedule.Every,
            schedule.TimeZone,
            schedule.Overlap,
            schedule.Misfire,
            Paused: schedule.Paused ? true : null,
            schedule.Dialect
        );
    }

    /// <summary>Returns the job that a tick would enqueue. It throws if anything is wrong.</summary>
    public NewJob Check(JobFactory factory, bool fromRest, FieldErrors errors)
    {
        Timetable.Check(this, errors);
        if (Job.RunAt is not null)
        {
            errors.Add("job.runAt", "A schedule's job has no time of its own.");
        }

        if (Job.After is not null)
        {
            errors.Add("job.after", "A schedule's job cannot wait for other jobs.");
        }

        return factory.Create(Job, fromRest, errors.Under("job"));
    }

    public NewJob CreateJob(string scheduleId, JobFactory factory)
    {
        var job = factory.Create(Job, fromRest: false, new FieldErrors());
        if (Overlap == Overlap.Allow)
        {
            return job;
        }

        // The key keeps runs apart, also when one is started by hand or is still winding down after a cancel.
        return job with
        {
            ConcurrencyKey = job.ConcurrencyKey ?? $"schedule:{scheduleId}",
        };
    }
}
