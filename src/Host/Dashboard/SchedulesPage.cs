namespace Tandem.Host;

internal sealed class SchedulesPage()
    : TablePage(
        "Schedules",
        "/schedules",
        "There are no schedules. PUT /api/schedules/{id} defines one.",
        "Id",
        "When",
        "Job",
        "Queue",
        "Next run",
        "Last run",
        "Skipped"
    )
{
    protected override async Task<Page<Markup[]>> ReadAsync(PageRequest page)
    {
        var now = await ScheduleStore.NowAsync(Database);
        return (await ScheduleStore.ListAsync(Database, null, ["*"], page)).Select(row =>
            Cells(ScheduleView.Of(row, now), row)
        );
    }

    private Markup[] Cells(ScheduleView schedule, ScheduleRow row) =>
        [
            $"{schedule.Id} {(schedule.Declared ? Label("default", "declared") : (Markup?)null)}",
            schedule.Every is { } every
                ? Markup.Of($"every {Durations.Format(every)}")
                : Markup.Of($"<code>{schedule.Cron}</code> {schedule.TimeZone}"),
            $"{schedule.Job.Kind}",
            $"{row.Queue}",
            schedule.Paused ? Label("warning", "paused") : Moment(row.NextRunAt),
            schedule.LastJobId is { } job
                ? Markup.Of($"""<a href="{Url.JobDetails(job)}">{Moment(schedule.LastRunAt)}</a>""")
                : Moment(null),
            $"{Numbers.Text(schedule.Skipped)}",
        ];
}
