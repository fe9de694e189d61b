namespace Tandem.Migrations;

/// <summary>The result of <c>migrate check</c>, which <c>--json</c> prints as it is.</summary>
/// <param name="Checked">How many migrations were looked at.</param>
/// <param name="Findings">What was found in them.</param>
/// <param name="Unchecked">Those of which some part could not be judged.</param>
internal sealed record SafetyReport(int Checked, List<Finding> Findings, List<string> Unchecked)
{
    public bool Passed => Findings.TrueForAll(finding => finding.Waiver is not null);
}
