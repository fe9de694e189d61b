using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.errors",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class ErrorsPage(ErrorInbox inbox, IHttpContextAccessor request) : ConsolePage
{
    protected override ConsoleState Initial => new(Filter: Words.Of(PatternStatus.Open));

    public static Markup PillOf(ErrorSeverity severity) =>
        Pill(
            Words.Of(severity),
            severity >= ErrorSeverity.Error ? "bad"
                : severity == ErrorSeverity.Warning ? "warn"
                : ""
        );

    [Action]
    public async Task MergeAsync(long[] ids)
    {
        string[] all =
            ids.Length > 1
                ? [.. ids.Order().Select(Numbers.Text)]
                : throw new TandemException(ErrorCodes.Invalid, "Tick two patterns or more.");
        await inbox.MergeAsync(all[0], all[1..], Caller.Of(request.HttpContext!));
        Done($"{all.Length} patterns are one now.");
    }

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var status = Enum.TryParse<PatternStatus>(State.Filter, ignoreCase: true, out var wanted)
                ? wanted
                : (PatternStatus?)null;
            var page = await PatternStore.ListAsync(
                Database,
                new(status, Text: State.Searched, Order: PatternOrder.LastSeen),
                ["*"],
                State.Page
            );
            var list =
                page.Items.Count == 0
                    ? Empty(
                        "No errors match. Failures arrive by themselves, and other programs can report theirs.",
                        "POST",
                        "/api/errors",
                        """{"type": "TestError", "message": "It works"}"""
                    )
                    : $"""
                        <form id="patterns" data-action="merge" data-confirm="Merge these patterns? This cannot be undone.">
                        {Table(
                            "|Pattern|Severity|Events|Last hour|Last seen",
                            page.Items,
                            pattern => Numbers.Text(pattern.Id),
                            Cells
                        )}<button>Merge ticked</button></form>
                        """;
            return $"""
                {Chart(
                    "Events by the hour",
                    "24 h ago",
                    (await PatternStore.TrendAsync(Database, null, ["*"], 24)).SelectArray(hour => (double)hour.Count),
                    count => Figure(count, "")
                )}
                <div class="bar">{SearchBox("Search titles, types and codes")}
                <select data-model="filter" aria-label="Status">{Words.All(typeof(PatternStatus)).Append("all").Select(
                    word => Markup.Of($"<option>{word}</option>")
                )}</select></div>
                <section>{list}{Pager(page.Next)}</section>
                """;
        }

        private Markup[] Cells(ErrorPattern pattern) =>
            [
                $"""<input type="checkbox" name="ids[]" value="{Numbers.Text(pattern.Id)}" aria-label="Tick pattern {Numbers.Text(pattern.Id)}">""",
                $"""
                    <a href="{Root}{PagePaths.Console}/errors/{Numbers.Text(pattern.Id)}">{StorableText.Clip(
                        pattern.Title,
                        140
                    )}</a>
                    {If(pattern.IsSpiking, Pill("spiking", "bad"))}{If(
                        pattern.Regressions > 0,
                        Pill("regressed", "warn")
                    )}{If(pattern.Status != PatternStatus.Open, Pill(Words.Of(pattern.Status)))}
                    <small>{string.Join(
                        " · ",
                        new[] { pattern.Service, pattern.Type, pattern.Operation }.OfType<string>()
                    )}</small>
                    """,
                PillOf(pattern.Severity),
                Count(pattern.Count),
                Count(pattern.Velocity),
                When(pattern.LastSeen),
            ];
    }
}
