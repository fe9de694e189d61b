namespace Tandem.Jobs;

/// <summary>Whose rules a cron expression follows. Schedulers read the same text in different ways.</summary>
public enum CronDialect
{
    /// <summary>Five fields, or six with the seconds first. Sunday is 0 or 7. A day must match both day fields.</summary>
    Hangfire,

    /// <summary>crontab's five fields. If both day fields are restricted, a day may match either.</summary>
    Posix,

    /// <summary>Six fields with the seconds first, and optionally the year. Sunday is 1.</summary>
    Quartz,

    /// <summary>Amazon EventBridge's six fields, with the year last. Sunday is 1.</summary>
    Aws,
}
