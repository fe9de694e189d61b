namespace Tandem.Host;

// A schedule as replies and pages show it: with its secrets masked, and with its next ticks.
internal sealed record ScheduleView(
    string Id,
    string? Cron,
    CronDialect Dialect,
    TimeSpan? Every,
    string TimeZone,
    JobRequest Job,
    Overlap Overlap,
    Misfire Misfire,
    bool Paused,
    bool Declared,
    IReadOnlyList<DateTime> Next,
    DateTime? LastRunAt,
    string? LastJobId,
    long Skipped,
    DateTime? LastSkippedAt,
    IReadOnlyList<string> Warnings
)
{
    private const int TicksShown = 5;

    public static ScheduleView Of(ScheduleRow row, DateTime from)
    {
        var schedule = TandemJson.Read<ScheduleDefinition>(Redactor.RedactJson(row.Definition));
        var timetable = new Timetable(schedule, anyTick: row.NextRunAt);
        return new ScheduleView(
            row.Id,
            schedule.Cron,
            timetable.Dialect,
            schedule.Every,
            timetable.ZoneName,
            schedule.Job,
            schedule.Overlap,
            schedule.Misfire,
            row.Paused,
            row.IsDeclared,
            [.. timetable.From(from).Take(TicksShown)],
            row.LastRunAt,
            row.LastJobId is { } id ? Numbers.Format(id) : null,
            row.Skipped,
            row.LastSkippedAt,
            timetable.FindWarnings(from)
        );
    }
}
