namespace Tandem.Host;

internal sealed record ScheduleView(
    string Id,
    string? Cron,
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
    DateTime? LastSkippedAt
)
{
    public static ScheduleView Of(ScheduleRow row, DateTime from)
    {
        var schedule = TandemJson.Read<ScheduleDefinition>(Redactor.RedactJson(row.Definition));
        return new(
            row.Id,
            schedule.Cron,
            schedule.Every,
            schedule.TimeZone ?? "UTC",
            schedule.Job,
            schedule.Overlap,
            schedule.Misfire,
            row.Paused,
            row.IsDeclared,
            [.. new Timetable(schedule, row.NextRunAt).From(from).Take(5)],
            row.LastRunAt,
            row.LastJobId is { } id ? Numbers.Text(id) : null,
            row.Skipped,
            row.LastSkippedAt
        );
    }
}
