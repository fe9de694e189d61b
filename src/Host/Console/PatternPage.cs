using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Shows one error pattern with its samples, and changes its status.</summary>
[Component(
    "tandem.pattern",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class PatternPage(ErrorInbox inbox, IHttpContextAccessor httpAccessor) : ConsolePage
{
    [Action]
    public async Task MarkAsync(PatternStatus status, string? note = null) =>
        await inbox.SetStatusAsync(
            State.Subject,
            status,
            QueryParameters.TrimOrNull(note),
            Caller.Of(httpAccessor.HttpContext!)
        );

    [Action]
    public async Task<ConsoleState> DeleteAsync()
    {
        await inbox.DeletePatternAsync(State.Subject, Caller.Of(httpAccessor.HttpContext!));
        return State with { Subject = "" };
    }

    /// <summary>Shows this sample instead of the newest.</summary>
    [Action]
    public ConsoleState Pick(Guid id) => State with { Filter = id.ToString() };

    internal sealed class View : ConsoleView
    {
        private const int MaxSamples = 10;
        private const int MaxMessageLength = 140;

        protected override async Task<Markup> DrawAsync()
        {
            if (State.Subject == "")
            {
                return $"""<p>The pattern is deleted. {Link($"{ConsoleUrl}/errors", Text("Back to the errors"))}</p>""";
            }

            var detail = await GetService<ErrorInbox>().GetDetailAsync(State.Subject, Caller);
            var pattern = detail.Pattern;
            var samples = await ErrorStore.ListAsync(Database, pattern.Id, new PageRequest(MaxSamples));
            var shownSample = await FindShownSampleAsync(samples.Items);
            var sampleSections = await DrawSampleAsync(shownSample);
            return $"""
                {Heading(pattern)}
                {StatusForm(pattern.Status)}
                {Tiles(pattern)}
                {ErrorsPage.TrendChart(detail.Trend)}
                {Suggestions(detail.Suggestions)}
                {sampleSections}
                {NewestSamples(samples.Items)}
                <p>{Button(
                    "Delete pattern",
                    "delete",
                    confirm: "Delete this pattern and its events? This cannot be undone."
                )}</p>
                """;
        }

        private static Markup StatusForm(PatternStatus current)
        {
            Markup[] buttons =
            [
                StatusButton("Resolve", PatternStatus.Resolved),
                StatusButton("Acknowledge", PatternStatus.Acknowledged),
                StatusButton("Mute", PatternStatus.Muted),
                StatusButton("Reopen", PatternStatus.Open),
            ];
            return $"""
                <form id="status" class="bar" data-action="mark"><input name="note" placeholder="A note" aria-label="Note">
                {buttons}</form>
                """;

            Markup StatusButton(string label, PatternStatus status) =>
                If(status != current, $"""<button name="status" value="{EnumNames.Of(status)}">{label}</button>""");
        }

        private static Markup Suggestions(string[] suggestions)
        {
            var items = suggestions.Select(text => Markup.Of($"<li>{text}</li>"));
            return If(suggestions.Length > 0, Section("Suggestions", $"<ul>{items}</ul>"));
        }

        private static Markup ContextOf(ErrorReport report)
        {
            var context = new
            {
                report.Id,
                report.TraceId,
                report.User,
                report.Address,
                report.ElapsedMs,
                report.AllocatedBytes,
                report.Context,
            };
            return $"<details><summary>Context</summary>{Json(TandemJson.Write(context))}</details>";
        }

        private Markup Heading(ErrorPattern pattern)
        {
            Markup pills = $"{ErrorsPage.SeverityPill(pattern.Severity)} {Pill(EnumNames.Of(pattern.Status))}";
            Markup lastMarked =
                $"<small>Last marked by {pattern.StatusBy} {When(pattern.StatusAt)}. {pattern.Note}</small>";
            return $"""
                <h2 class="title">{pattern.Title}</h2>
                <p>{pills} {Code(pattern.Code)} {pattern.Type} in {pattern.Service} {Code(pattern.Operation)}
                {If(pattern.StatusBy is not null, lastMarked)}</p>
                """;
        }

        private Markup Tiles(ErrorPattern pattern)
        {
            Markup[] counts =
            [
                Tile("Events", Count(pattern.Count)),
                Tile("Last hour", Count(pattern.Velocity)),
                Tile("Users", Count(pattern.AffectedUsers)),
            ];
            Markup[] times = [Tile("First seen", When(pattern.FirstSeen)), Tile("Last seen", When(pattern.LastSeen))];
            return $"""
                <div class="tiles">{counts}
                {times}</div>
                """;
        }

        /// <summary>The sample that the operator picked if it is still kept, and otherwise the newest.</summary>
        private async Task<ErrorEventRow?> FindShownSampleAsync(IReadOnlyList<ErrorEventRow> newest)
        {
            if (
                Guid.TryParse(State.Filter, out var pickedId)
                && await ErrorStore.FindAsync(Database, pickedId) is { } picked
            )
            {
                return picked;
            }

            return newest.Count > 0 ? newest[0] : null;
        }

        private async Task<Markup> DrawSampleAsync(ErrorEventRow? sample)
        {
            if (sample is null)
            {
                return Section("Samples", $"<p>None is kept any more.</p>");
            }

            var report = TandemJson.Read<ErrorReport>(sample.Report);
            var correlation = await GetService<ErrorInbox>().CorrelateAsync(sample, Caller);

            Markup message = $"<p>{When(sample.OccurredAt)}: {report.Message}</p>";
            var stackTrace = If(report.StackTrace is not null, $"<pre>{report.StackTrace}</pre>");
            return $"""
                {Section("Sample", $"{message}{stackTrace}{ContextOf(report)}")}
                {RelatedErrors(correlation)}
                """;
        }

        private Markup RelatedErrors(Correlation correlation)
        {
            var table = Table(["When", "Error", ""], correlation.Events, error => $"{error.Id}", Cells);
            return If(correlation.By is not null, Section($"Errors of the same {correlation.By}", table));

            Markup[] Cells(RelatedError error) =>
                [
                    When(error.OccurredAt),
                    Link($"{ConsoleUrl}/errors/{error.PatternId}", Text(error.Message)),
                    If(error.Id == correlation.RootCauseId, Pill("likely cause", Tone.Warning)),
                ];
        }

        private Markup NewestSamples(IReadOnlyList<ErrorEventRow> samples)
        {
            var table = Table(["When", "Message", ""], samples, sample => $"{sample.Id}", Cells);
            return If(samples.Count > 1, Section("Newest samples", table));

            Markup[] Cells(ErrorEventRow sample)
            {
                var report = TandemJson.Read<ErrorReport>(sample.Report);
                return
                [
                    When(sample.OccurredAt),
                    Text(StorableText.Truncate(report.Message, MaxMessageLength)),
                    Button("Show", "pick", new { sample.Id }),
                ];
            }
        }
    }
}
