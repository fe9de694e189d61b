namespace Tandem.LoadTests;

/// <summary>Tandem's figure beside a baseline's from the same run. Without a goal it is for information.</summary>
internal sealed record Comparison(
    string Scenario,
    string Measure,
    string Unit,
    Sample Ours,
    string? BaselineName,
    Sample? Baseline,
    Goal? Goal
)
{
    public double? Ratio => Baseline?.Value > 0 ? Ours.Value / Baseline.Value : null;

    public bool IsMet => Goal is null || (Goal.IsCeiling ? Ratio <= Goal.Ratio : Ratio >= Goal.Ratio);

    public string Verdict => Goal is null ? "" : $"{Goal}: {(IsMet ? "met" : "MISSED")}";
}
