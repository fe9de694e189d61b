using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.polls",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class PollListPage(IPolls polls, PollEditor editor, UnitOfWork work) : ConsolePage
{
    [Action]
    public async Task CreateAsync(string id, string url, TimeSpan interval, string? select = null)
    {
        _ = await editor.SaveAsync(
            Names.Require(id.Trim(), nameof(id)),
            new(interval) { Http = new(url, Select: Query.Text(select)) }
        )
            ? true
            : throw FieldErrors.Single(nameof(id), "A poll has this id already.");
        Done($"The poll {id} is running.");
    }

    [Action]
    public async Task RunAsync(string id)
    {
        await PollClient.AskAsync(work, id);
        work.WakeAfterCommit(WakeupTopics.Polls);
        Done($"The poll {id} runs now.");
    }

    [Action]
    public async Task EnableAsync(string id, bool enabled) => await polls.SetEnabledAsync(id, enabled);

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            // What is bound to a user is theirs alone.
            var page = await PollStore.ListAsync(Database, [$"*{State.Searched}*"], State.Page, viewer: Caller.Id);
            var values = (
                await PollStore.ExcerptsAsync(Database, page.Items.SelectArray(row => row.Id))
            ).ToDictionary();
            var list =
                page.Items.Count == 0 && State.Searched is null
                    ? Empty(
                        "There are no polls.",
                        "PUT",
                        "/api/polls/example",
                        """{"http": {"url": "https://example.com"}, "interval": "1m"}"""
                    )
                    : Table(
                        "Poll|Value|Every|Last run|Late by|Failures|",
                        page.Items.Select(row => new PollInfo(row)),
                        poll => poll.Id,
                        poll =>
                            [
                                $"""{poll.Id} {Pill(Words.Of(poll.Status), poll.Status switch { PollStatus.Healthy => "good", PollStatus.Failing => "bad", PollStatus.Disabled => "warn", _ => "" })}<small class="bad">{poll.LastError?.Message}</small>""",
                                Code(values.GetValueOrDefault(poll.Id), 60),
                                $"{Durations.Format(poll.Interval)}",
                                When(poll.LastRun),
                                $"{Span(poll.LastLateness?.TotalMilliseconds)}",
                                $"{Count(poll.Failures)} of {Count(poll.Runs)}",
                                $"{Button("Run now", "run", new { poll.Id })}{Button(poll.Enabled ? "Disable" : "Enable", "enable", new { poll.Id, enabled = !poll.Enabled })}",
                            ]
                    );
            return $"""
                <div class="bar">{SearchBox("Find a poll")}</div><section>{list}{Pager(page.Next)}</section>
                {Section("New poll", $"""
                    <form id="new" data-action="create" data-validate>
                    <label>Id <input name="id" required></label><label class="wide">URL <input name="url" type="url" required></label>
                    <label>Interval <input name="interval" value="30s" required></label><label>Path to select <input name="select"></label><button class="primary">Create</button></form>
                    """)}
                """;
        }
    }
}
