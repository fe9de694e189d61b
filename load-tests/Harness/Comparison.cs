namespace Tandem.LoadTests;

/// <summary>Tandem's figure beside a baseline's from the same run. Without a goal it is for information only.</summary>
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

    public bool IsMet => Goal is null || Goal.IsMetBy(Ratio);

    public string Verdict
    {
        get
        {
            if (Goal is null)
            {
                return "";
            }

            return IsMet ? $"{Goal}: met" : $"{Goal}: MISSED";
        }
    }
}
