namespace Tandem.Host;

internal sealed class PollsPage()
    : TablePage(
        "Polls",
        "/polls",
        "There are no polls. PUT /api/polls/{id} defines one.",
        "Id",
        "Every",
        "Status",
        "Last run",
        "Took",
        "Runs",
        "Failures",
        "Last error"
    )
{
    protected override async Task<Page<Markup[]>> ReadAsync(PageRequest page) =>
        (await PollStore.ListAsync(Database, ["*"], page)).Select(row => Cells(new(row)));

    private static Markup[] Cells(PollInfo poll) =>
        [
            $"{poll.Id}",
            $"{Durations.Format(poll.Interval)}",
            Label(
                poll.Status switch
                {
                    PollStatus.Healthy => "success",
                    PollStatus.Failing => "danger",
                    PollStatus.Disabled => "warning",
                    _ => "default",
                },
                Words.Of(poll.Status)
            ),
            Moment(poll.LastRun?.UtcDateTime),
            $"{(poll.LastDuration is { } took ? Durations.Format(took) : "")}",
            $"{Numbers.Text(poll.Runs)}",
            $"{Numbers.Text(poll.Failures)}",
            $"{poll.LastError?.Message}",
        ];
}
