using System.Runtime.InteropServices;

namespace Tandem.LoadTests;

/// <summary>
/// A run's results. Its public properties, and those of the types in it, are the format of latest.json.
/// </summary>
internal sealed class Report
{
    private const string Folder = "reports";
    private const string JsonPath = $"{Folder}/latest.json";
    private const string PagePath = $"{Folder}/latest.html";

    public string Machine { get; } =
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, "
        + RuntimeInformation.FrameworkDescription;

    public DateTimeOffset StartedAt { get; } = DateTimeOffset.UtcNow;

    public List<Comparison> Results { get; } = [];

    /// <summary>The error message of each scenario that failed, by the scenario's name.</summary>
    public Dictionary<string, string> Failures { get; } = [];

    public bool IsGood => Failures.Count == 0 && Results.TrueForAll(result => result.IsMet);

    public void Print()
    {
        Terminal.WriteTable(["Measure", "Tandem", "Baseline", "Ratio", "Goal"], Results.Select(ToTableRow));
        foreach (var (scenario, message) in Failures)
        {
            Console.WriteLine($"{scenario} FAILED: {message}");
        }

        Console.WriteLine($"Latency, CPU, memory and charts: {Path.GetFullPath(PagePath)}");
    }

    public void Save()
    {
        var page = ReportPage.Render(this);
        Directory.CreateDirectory(Folder);
        File.WriteAllText(JsonPath, TandemJson.Write(this));
        File.WriteAllText(PagePath, page.ToString());
    }

    private static string[] ToTableRow(Comparison result)
    {
        var ours = $"{Sample.Format(result.Ours.Value)} {result.Unit}";
        var baseline = $"{Sample.Format(result.Baseline?.Value)} {result.BaselineName}";
        return [result.Measure, ours, baseline, Sample.Format(result.Ratio), result.Verdict];
    }
}
