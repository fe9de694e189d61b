using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists single error events. Its subject is its filters as JSON, which come from the page's address.</summary>
[Component(
    "tandem.error-events",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class ErrorEventsPage : ConsolePage
{
    public const string Path = "/errors/events";

    /// <summary>A link to the events that have a value for one filter. Empty without a value.</summary>
    public static Markup LinkTo(string consoleUrl, string filter, string? value, string label) =>
        value is null ? default : Link($"{consoleUrl}{Path}?{filter}={Uri.EscapeDataString(value)}", Text(label));

    /// <summary>A plain form outside the live component, so that the filters end up in the address.</summary>
    public static Markup FilterForm(ErrorEventQuery query)
    {
        Markup[] fields =
        [
            Field("user", "User", query.User),
            Field("traceId", "Trace", query.TraceId),
            Field("jobId", "Job", query.JobId),
            Field("code", "Code", query.Code),
            Field("service", "Service", query.Service),
            Field("environment", "Environment", query.Environment),
            Field("since", "Since, as 2030-01-31T03:00Z", query.Since),
            Field("until", "Until", query.Until),
        ];
        return $"""<form class="filters" method="get">{fields}<button>Filter</button></form>""";

        static Markup Field(string name, string label, string? value) =>
            $"""<label>{label} <input name="{name}" value="{value}"></label>""";
    }

    internal sealed class View : ConsoleView
    {
        private const int MaxMessageLength = 140;

        protected override async Task<Markup> DrawAsync()
        {
            var filter = TandemJson.Read<ErrorEventFilter>(State.Subject);
            var page = await GetService<ErrorInbox>().SearchEventsAsync(filter, State.Page, Caller);
            if (page.Items.Count == 0)
            {
                return $"""<div class="empty"><p>No error event matches.</p></div>""";
            }

            var table = Table(["When", "Error", "Severity", "Of the same"], page.Items, row => $"{row.Id}", Cells);
            return $"<section>{table}{Pager(page.Next)}</section>";
        }

        private Markup[] Cells(ErrorEventRow row)
        {
            var report = TandemJson.Read<ErrorReport>(row.Report);
            var message = Text(
                StorableText.Truncate(report.Message == "" ? report.Type : report.Message, MaxMessageLength)
            );
            string?[] origin = [report.Service, report.FindEnvironment(), report.Code, report.Operation];
            var jobId = report.FindJobId() is { } id ? Numbers.Format(id) : null;
            return
            [
                When(row.OccurredAt),
                $"""
                    {Link($"{ConsoleUrl}/errors/{Numbers.Format(row.PatternId!.Value)}", message)}
                    <small>{string.Join(" · ", origin.OfType<string>())}</small>
                    """,
                ErrorsPage.SeverityPill(report.Severity),
                $"""
                    {LinkTo(ConsoleUrl, "user", report.User, "user")}
                    {LinkTo(ConsoleUrl, "traceId", report.TraceId, "trace")}
                    {LinkTo(ConsoleUrl, "jobId", jobId, "job")}
                    """,
            ];
        }
    }
}
