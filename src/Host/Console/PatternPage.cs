using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.pattern",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class PatternPage(ErrorInbox inbox, IHttpContextAccessor request) : ConsolePage
{
    [Action]
    public async Task MarkAsync(PatternStatus status, string? note = null) =>
        await inbox.SetStatusAsync(State.Subject, status, Query.Text(note), Caller.Of(request.HttpContext!));

    [Action]
    public ConsoleState Pick(Guid id) => State with { Filter = $"{id}" };

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var (pattern, _, _, trend, suggestions) = await Get<ErrorInbox>().DetailAsync(State.Subject, Caller);
            var samples = (await ErrorStore.ListAsync(Database, pattern.Id, new(10))).Items;
            var shown = (
                Guid.TryParse(State.Filter, out var picked) ? await ErrorStore.FindAsync(Database, picked) : null
            ) ?? (samples is [var newest, ..] ? newest : null);
            return $"""
                <h2 class="title">{pattern.Title}</h2>
                <p>{ErrorsPage.PillOf(pattern.Severity)} {Pill(Words.Of(pattern.Status))} {Code(pattern.Code)} {pattern.Type} in {pattern.Service} {Code(pattern.Operation)}
                {If(pattern.StatusBy is not null, $"<small>Last marked by {pattern.StatusBy} {When(pattern.StatusAt)}. {pattern.Note}</small>")}</p>
                <form id="status" class="bar" data-action="mark"><input name="note" placeholder="A note" aria-label="Note">
                {Mark("Resolve", PatternStatus.Resolved)}{Mark("Acknowledge", PatternStatus.Acknowledged)}{Mark("Mute", PatternStatus.Muted)}{Mark("Reopen", PatternStatus.Open)}</form>
                <div class="tiles">{Tile("Events", Count(pattern.Count))}{Tile("Last hour", Count(pattern.Velocity))}{Tile("Users", Count(pattern.AffectedUsers))}
                {Tile("First seen", When(pattern.FirstSeen))}{Tile("Last seen", When(pattern.LastSeen))}</div>
                {Chart("Events by the hour", "24 h ago", trend.SelectArray(hour => (double)hour.Count), count => Figure(count, ""))}
                {If(suggestions.Length > 0, Section("Suggestions", $"<ul>{suggestions.Select(text => Markup.Of($"<li>{text}</li>"))}</ul>"))}
                {(shown is null ? Section("Samples", $"<p>None is kept any more.</p>") : await DrawAsync(shown))}
                {If(samples.Count > 1, Section("Newest samples", Table("When|Message|", samples, row => $"{row.Id}", row =>
                    [When(row.OccurredAt), $"{StorableText.Clip(TandemJson.Read<ErrorReport>(row.Report).Message, 140)}", Button("Show", "pick", new { row.Id })])))}
                """;

            Markup Mark(string label, PatternStatus status) =>
                If(status != pattern.Status, $"""<button name="status" value="{Words.Of(status)}">{label}</button>""");
        }

        private async Task<Markup> DrawAsync(ErrorEventRow row)
        {
            var report = TandemJson.Read<ErrorReport>(row.Report);
            var related = await Get<ErrorInbox>().CorrelateAsync(row, Caller);
            var context = TandemJson.Write(
                new
                {
                    report.Id,
                    report.TraceId,
                    report.User,
                    report.Address,
                    report.ElapsedMs,
                    report.AllocatedBytes,
                    report.Context,
                }
            );
            return $"""
                {Section("Sample", $"<p>{When(row.OccurredAt)}: {report.Message}</p>{If(report.StackTrace is not null, $"<pre>{report.StackTrace}</pre>")}<details><summary>Context</summary>{Json(context)}</details>")}
                {If(related.By is not null, Section($"Errors of the same {related.By}", Table("When|Error|", related.Events, other => $"{other.Id}", other =>
                    [When(other.OccurredAt), $"""<a href="{Root}{PagePaths.Console}/errors/{other.PatternId}">{other.Message}</a>""", If(other.Id == related.RootCauseId, Pill("likely cause", "warn"))])))}
                """;
        }
    }
}
