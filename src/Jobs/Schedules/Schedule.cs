namespace Tandem.Jobs;

/// <summary>When a job is enqueued again and again. Give either <see cref="Cron"/> or <see cref="Every"/>.</summary>
public sealed record Schedule
{
    /// <summary>
    /// Five fields, or six with the seconds first; names such as <c>MON</c> and <c>JAN</c>; or a macro such as
    /// <c>@daily</c>.
    /// </summary>
    public string? Cron { get; init; }

    /// <summary>Whose rules <see cref="Cron"/> follows. The default is Hangfire's.</summary>
    public CronDialect? Dialect { get; init; }

    /// <summary>A fixed interval, counted from when the schedule was defined.</summary>
    public TimeSpan? Every { get; init; }

    /// <summary>The IANA or Windows name of the cron expression's time zone. The default is UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The default is <see cref="Overlap.Skip"/>.</summary>
    public Overlap Overlap { get; init; }

    /// <summary>The default is <see cref="Misfire.RunOnce"/>.</summary>
    public Misfire Misfire { get; init; }

    /// <summary>A paused schedule does not tick, but can be run by hand. Saving it with false does not undo a pause by hand.</summary>
    public bool Paused { get; init; }

    /// <summary>The options of each job.</summary>
    public JobOptions? JobOptions { get; init; }
}
