using System.Runtime.InteropServices;
using static Tandem.LoadTests.Sample;

namespace Tandem.LoadTests;

/// <summary>A run's results, as a table, as JSON and as a page that needs no other file.</summary>
internal sealed class Report
{
    private const string Style = """
        :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
        body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
        h2 { margin: 2.2rem 0 0; border-bottom: 1px solid #8884 } h3 { font-size: 1rem; margin: 1rem 0 .2rem } h3 span { font-weight: 400 }
        table { width: 100%; table-layout: fixed; border-collapse: collapse } td, th { padding: .15rem .4rem; text-align: right; font-variant-numeric: tabular-nums }
        th { font-weight: 400; font-size: .8rem; opacity: .7 } tr > :first-child { text-align: left; width: 19%; padding-left: 0 } tr > :nth-child(2) { width: 30% } tr > :nth-child(3) { width: 15% }
        svg { display: block; width: 100%; height: 18px; overflow: visible } rect { fill: #94a3b8 } .ours rect { fill: #3b82f6 } circle { fill: currentColor }
        .bad { color: #dc2626 } .good { color: #16a34a }
        """;

    public string Machine { get; } =
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    public DateTimeOffset StartedAt { get; } = DateTimeOffset.UtcNow;

    public List<Comparison> Results { get; } = [];

    public Dictionary<string, string> Failures { get; } = [];

    public bool IsGood => Failures.Count == 0 && Results.TrueForAll(result => result.IsMet);

    public void Print()
    {
        Terminal.WriteTable(
            ["Measure", "Tandem", "Baseline", "Ratio", "Goal"],
            Results.Select(result =>
                new[]
                {
                    result.Measure,
                    $"{Figure(result.Ours.Value)} {result.Unit}",
                    $"{Figure(result.Baseline?.Value)} {result.BaselineName}",
                    Figure(result.Ratio),
                    result.Verdict,
                }
            )
        );
        Failures.ToList().ForEach(failure => Console.WriteLine($"{failure.Key} FAILED: {failure.Value}"));
        Console.WriteLine($"Latency, CPU, memory and charts: {Path.GetFullPath("reports/latest.html")}");
    }

    public void Save()
    {
        Markup page = $"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Tandem load tests</title><style>{Markup.Trusted(
                Style
            )}</style>
            <h1>Tandem load tests</h1>
            <p>{StartedAt.ToString(
                "u"
            )}, on {Machine}. A bar is the median round, and each dot a round. CPU is the server's own for one operation, without PostgreSQL's.</p>
            {Failures.Select(failure => Markup.Of($"""<p class="bad">{failure.Key} failed: {failure.Value}</p>"""))}
            {Results.GroupBy(result => result.Scenario).Select(scenario =>
                Markup.Of($"<h2>{scenario.Key}</h2>{scenario.Select(Chart)}")
            )}
            </html>
            """;
        Directory.CreateDirectory("reports");
        File.WriteAllText("reports/latest.json", TandemJson.Write(this));
        File.WriteAllText("reports/latest.html", page.ToString());
    }

    private static Markup Chart(Comparison result)
    {
        Sample[] samples = result.Baseline is null ? [result.Ours] : [result.Ours, result.Baseline];
        var most = Math.Max(double.Epsilon, samples.SelectMany(sample => sample.Rounds.Append(sample.Value)).Max());
        return $"""
            <h3>{result.Measure} <span>{(
                result.Ratio is null ? "" : $"· ratio {Figure(result.Ratio)}"
            )}</span> <span class="{(result.IsMet ? "good" : "bad")}">{result.Verdict}</span></h3>
            <table><tr><th><th><th>{result.Unit}<th>p50, ms<th>p99, ms<th>CPU, µs<th>Memory, MB</tr>{samples.Select(
                Row
            )}</table>
            """;

        string Share(double value) => FormattableString.Invariant($"{100 * Math.Max(0, value) / most:0.#}%");

        Markup Row(Sample sample, int index) =>
            $"""
                <tr class="{(index == 0 ? "ours" : "")}"><td>{(index == 0 ? "Tandem" : result.BaselineName)}
                <td><svg aria-hidden="true"><rect width="{Share(
                    sample.Value
                )}" height="18" rx="3"/>{sample.Rounds.Select(round =>
                    Markup.Of($"""<circle cx="{Share(round)}" cy="9" r="2.5"/>""")
                )}</svg>
                <td><b>{Figure(sample.Value)}</b><td>{Figure(sample.P50Ms)}<td>{Figure(sample.P99Ms)}<td>{Figure(
                    sample.CpuMicroseconds
                )}<td>{Figure(sample.MemoryMb)}</tr>
                """;
    }
}
