using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists polls with their values, and creates, runs and disables them.</summary>
[Component(
    "tandem.polls",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class PollListPage(IPolls polls, PollEditor editor, UnitOfWork work) : ConsolePage
{
    [Action]
    public async Task CreateAsync(string id, string url, TimeSpan interval, string? select = null)
    {
        var pollId = Names.Require(id.Trim(), nameof(id));
        var definition = new PollDefinition(interval) { Http = new(url, Select: QueryParameters.TrimOrNull(select)) };
        var isNew = await editor.SaveAsync(pollId, definition, keepsPause: false);
        if (!isNew)
        {
            // This also rolls back the save, which has replaced that poll.
            throw FieldErrors.Single(nameof(id), "A poll has this id already.");
        }

        ShowSuccess($"The poll {id} is running.");
    }

    [Action]
    public async Task RunAsync(string id)
    {
        await PollClient.RequestRunAsync(work, id);
        work.WakeAfterCommit(WakeupTopics.Polls);
        ShowSuccess($"The poll {id} runs now.");
    }

    [Action]
    public async Task EnableAsync(string id, bool enabled) => await polls.SetEnabledAsync(id, enabled);

    internal sealed class View : ConsoleView
    {
        private const int MaxValueLength = 60;

        protected override async Task<Markup> DrawAsync()
        {
            // The viewer hides polls that are bound to other users, even from an admin.
            var page = await PollStore.ListAsync(Database, [$"*{State.SearchTerm}*"], State.Page, viewer: Caller.Id);
            var excerpts = await PollStore.ReadExcerptsAsync(Database, page.Items.SelectArray(row => row.Id));
            var valuesById = excerpts.ToDictionary();

            var list = List(page.Items.SelectArray(row => new PollInfo(row)), id => valuesById.GetValueOrDefault(id));
            return $"""
                <div class="bar">{SearchBox("Find a poll")}</div><section>{list}{Pager(page.Next)}</section>
                {Section("New poll", NewPollForm())}
                """;
        }

        private static Markup NewPollForm()
        {
            Markup id = $"""<label>Id <input name="id" required></label>""";
            Markup url = $"""<label class="wide">URL <input name="url" type="url" required></label>""";
            Markup interval = $"""<label>Interval <input name="interval" value="30s" required></label>""";
            Markup select = $"""<label>Path to select <input name="select"></label>""";
            return $"""
                <form id="new" data-action="create" data-validate>
                {id}{url}
                {interval}{select}<button class="primary">Create</button></form>
                """;
        }

        private static Markup StatusPill(PollStatus status)
        {
            var tone = status switch
            {
                PollStatus.Healthy => Tone.Good,
                PollStatus.Failing => Tone.Bad,
                PollStatus.Disabled => Tone.Warning,
                _ => Tone.Neutral,
            };
            return Pill(EnumNames.Of(status), tone);
        }

        private Markup List(PollInfo[] polls, Func<string, string?> valueOf)
        {
            if (polls.Length == 0 && State.SearchTerm is null)
            {
                return EmptyList(
                    "There are no polls.",
                    "PUT",
                    "/api/polls/example",
                    """{"http": {"url": "https://example.com"}, "interval": "1m"}"""
                );
            }

            string[] headings = ["Poll", "Value", "Every", "Last run", "Late by", "Failures", ""];
            return Table(headings, polls, poll => poll.Id, poll => Cells(poll, valueOf(poll.Id)));
        }

        private Markup[] Cells(PollInfo poll, string? value)
        {
            var run = Button("Run now", "run", new { poll.Id });
            var toggle = Button(
                poll.Enabled ? "Disable" : "Enable",
                "enable",
                new { poll.Id, enabled = !poll.Enabled }
            );
            return
            [
                $"""{poll.Id} {StatusPill(poll.Status)}<small class="bad">{poll.LastError?.Message}</small>""",
                Code(value, MaxValueLength),
                Text(Durations.Format(poll.Interval)),
                When(poll.LastRun),
                Text(FormatDuration(poll.LastLateness?.TotalMilliseconds)),
                $"{Count(poll.Failures)} of {Count(poll.Runs)}",
                $"{run}{toggle}",
            ];
        }
    }
}
