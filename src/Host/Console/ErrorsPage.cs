using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists the error inbox's patterns, and merges those that are the same fault.</summary>
[Component(
    "tandem.errors",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class ErrorsPage(ErrorInbox inbox, IHttpContextAccessor httpAccessor) : ConsolePage
{
    protected override ConsoleState Initial => new(Filter: EnumNames.Of(PatternStatus.Open));

    public static Markup SeverityPill(ErrorSeverity severity)
    {
        var tone = severity switch
        {
            >= ErrorSeverity.Error => Tone.Bad,
            ErrorSeverity.Warning => Tone.Warning,
            _ => Tone.Neutral,
        };
        return Pill(EnumNames.Of(severity), tone);
    }

    public static Markup TrendChart(IReadOnlyList<HourCount> trend)
    {
        var counts = trend.SelectArray(hour => (double)hour.Count);
        return Chart("Events by the hour", "24 h ago", counts, count => FormatNumber(count));
    }

    /// <summary>Merges the patterns into the one with the lowest id.</summary>
    [Action]
    public async Task MergeAsync(long[] ids)
    {
        if (ids.Length < 2)
        {
            throw new TandemException(ErrorCodes.Invalid, "Tick two patterns or more.");
        }

        string[] sortedIds = [.. ids.Order().Select(Numbers.Format)];
        await inbox.MergeAsync(sortedIds[0], sortedIds[1..], Caller.Of(httpAccessor.HttpContext!));
        ShowSuccess($"{ids.Length} patterns are one now.");
    }

    internal sealed class View : ConsoleView
    {
        private const int TrendHours = 24;
        private const int MaxTitleLength = 140;

        protected override async Task<Markup> DrawAsync()
        {
            // The option "all" is no status, so it filters nothing.
            PatternStatus? status = Enum.TryParse<PatternStatus>(State.Filter, ignoreCase: true, out var parsed)
                ? parsed
                : null;
            var filter = new PatternFilter(status, Text: State.SearchTerm, Order: PatternOrder.LastSeen);
            var page = await PatternStore.ListAsync(Database, filter, ["*"], State.Page);
            var trend = await PatternStore.ReadTrendAsync(Database, null, ["*"], TrendHours);

            var statusWords = EnumNames.All(typeof(PatternStatus)).Append("all");
            var options = statusWords.Select(word => Markup.Of($"<option>{word}</option>"));
            return $"""
                {TrendChart(trend)}
                <div class="bar">{SearchBox("Search titles, types and codes")}
                <select data-model="filter" aria-label="Status">{options}</select>
                {Link(ConsoleUrl + ErrorEventsPage.Path, Text("Find single events"))}</div>
                <section>{List(page.Items)}{Pager(page.Next)}</section>
                """;
        }

        private Markup List(IReadOnlyList<ErrorPattern> patterns)
        {
            if (patterns.Count == 0)
            {
                return EmptyList(
                    "No errors match. Failures arrive by themselves, and other programs can report theirs.",
                    "POST",
                    "/api/errors",
                    """{"type": "TestError", "message": "It works"}"""
                );
            }

            string[] headings = ["", "Pattern", "Severity", "Events", "Last hour", "Last seen"];
            var table = Table(headings, patterns, pattern => Numbers.Format(pattern.Id), Cells);
            return $"""
                <form id="patterns" data-action="merge" data-confirm="Merge these patterns? This cannot be undone.">
                {table}<button>Merge ticked</button></form>
                """;
        }

        private Markup[] Cells(ErrorPattern pattern)
        {
            var id = Numbers.Format(pattern.Id);
            return
            [
                $"""<input type="checkbox" name="ids[]" value="{id}" aria-label="Tick pattern {id}">""",
                Summary(pattern),
                SeverityPill(pattern.Severity),
                Count(pattern.Count),
                Count(pattern.Velocity),
                When(pattern.LastSeen),
            ];
        }

        private Markup Summary(ErrorPattern pattern)
        {
            var title = Text(StorableText.Truncate(pattern.Title, MaxTitleLength));
            Markup[] pills =
            [
                If(pattern.IsSpiking, Pill("spiking", Tone.Bad)),
                If(pattern.Regressions > 0, Pill("regressed", Tone.Warning)),
                If(pattern.Status != PatternStatus.Open, Pill(EnumNames.Of(pattern.Status))),
            ];
            string?[] origin = [pattern.Service, pattern.Type, pattern.Operation];
            return $"""
                {Link($"{ConsoleUrl}/errors/{Numbers.Format(pattern.Id)}", title)}
                {pills}
                <small>{string.Join(" · ", origin.OfType<string>())}</small>
                """;
        }
    }
}
