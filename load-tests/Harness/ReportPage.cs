namespace Tandem.LoadTests;

/// <summary>Renders a report as a page of bar charts that needs no other file.</summary>
internal static class ReportPage
{
    private const string Style =
        ":root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }\n"
        + "body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }\n"
        + "h2 { margin: 2.2rem 0 0; border-bottom: 1px solid #8884 } "
        + "h3 { font-size: 1rem; margin: 1rem 0 .2rem } "
        + "h3 span { font-weight: 400 }\n"
        + "table { width: 100%; table-layout: fixed; border-collapse: collapse } "
        + "td, th { padding: .15rem .4rem; text-align: right; font-variant-numeric: tabular-nums }\n"
        + "th { font-weight: 400; font-size: .8rem; opacity: .7 } "
        + "tr > :first-child { text-align: left; width: 19%; padding-left: 0 } "
        + "tr > :nth-child(2) { width: 30% } "
        + "tr > :nth-child(3) { width: 15% }\n"
        + "svg { display: block; width: 100%; height: 18px; overflow: visible } "
        + "rect { fill: #94a3b8 } "
        + ".ours rect { fill: #3b82f6 } "
        + "circle { fill: currentColor }\n"
        + ".bad { color: #dc2626 } "
        + ".good { color: #16a34a }";

    private const string Legend =
        "A bar is the median round, and each dot a round. "
        + "CPU is the server's own for one operation, without PostgreSQL's.";

    public static Markup Render(Report report)
    {
        var metadata = Markup.Trusted("""<meta charset="utf-8"><meta name="viewport" content="width=device-width">""");
        var style = Markup.Trusted(Style);
        var legend = Markup.Trusted(Legend);
        var startedAt = report.StartedAt.ToString("u");
        var failures = report.Failures.Select(failure => RenderFailure(failure.Key, failure.Value));
        var scenarios = report.Results.GroupBy(result => result.Scenario).Select(RenderScenario);

        return $"""
            <!doctype html>
            <html lang="en">{metadata}<title>Tandem load tests</title><style>{style}</style>
            <h1>Tandem load tests</h1>
            <p>{startedAt}, on {report.Machine}. {legend}</p>
            {failures}
            {scenarios}
            </html>
            """;
    }

    private static Markup RenderFailure(string scenario, string message) =>
        $"""<p class="bad">{scenario} failed: {message}</p>""";

    private static Markup RenderScenario(IGrouping<string, Comparison> results) =>
        $"<h2>{results.Key}</h2>{results.Select(RenderChart)}";

    private static Markup RenderChart(Comparison result)
    {
        Sample[] samples = result.Baseline is null ? [result.Ours] : [result.Ours, result.Baseline];
        var largestValue = samples.SelectMany(sample => sample.Rounds.Append(sample.Value)).Max();

        // Never zero, since the bars are divided by it.
        var axisMax = Math.Max(double.Epsilon, largestValue);

        List<Markup> rows = [RenderRow("Tandem", rowClass: "ours", result.Ours, axisMax)];
        if (result.Baseline is not null)
        {
            rows.Add(RenderRow(result.BaselineName, rowClass: "", result.Baseline, axisMax));
        }

        var ratio = result.Ratio is null ? "" : $"· ratio {Sample.Format(result.Ratio)}";
        var verdictClass = result.IsMet ? "good" : "bad";
        return $"""
            <h3>{result.Measure} <span>{ratio}</span> <span class="{verdictClass}">{result.Verdict}</span></h3>
            <table><tr><th><th><th>{result.Unit}<th>p50, ms<th>p99, ms<th>CPU, µs<th>Memory, MB</tr>{rows}</table>
            """;
    }

    private static Markup RenderRow(string? name, string rowClass, Sample sample, double axisMax)
    {
        var barWidth = FormatPercentage(sample.Value, axisMax);
        var dots = sample.Rounds.Select(round => RenderDot(round, axisMax));
        var value = Sample.Format(sample.Value);
        var p50 = Sample.Format(sample.P50Ms);
        var p99 = Sample.Format(sample.P99Ms);
        var cpu = Sample.Format(sample.CpuMicroseconds);
        var memory = Sample.Format(sample.MemoryMb);

        return $"""
            <tr class="{rowClass}"><td>{name}
            <td><svg aria-hidden="true"><rect width="{barWidth}" height="18" rx="3"/>{dots}</svg>
            <td><b>{value}</b><td>{p50}<td>{p99}<td>{cpu}<td>{memory}</tr>
            """;
    }

    private static Markup RenderDot(double value, double axisMax) =>
        $"""<circle cx="{FormatPercentage(value, axisMax)}" cy="9" r="2.5"/>""";

    private static string FormatPercentage(double value, double axisMax) =>
        FormattableString.Invariant($"{100 * Math.Max(0, value) / axisMax:0.#}%");
}
