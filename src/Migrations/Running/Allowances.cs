namespace Tandem.Migrations;

/// <summary>Which migrations <c>migrate up</c> accepts that it would otherwise refuse.</summary>
internal sealed record Allowances(bool Edited = false, bool OutOfOrder = false, bool Breaking = false)
{
    public UnfinishedChoice? Unfinished { get; init; }
}
