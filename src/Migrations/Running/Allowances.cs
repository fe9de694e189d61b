namespace Tandem.Migrations;

/// <summary>What <c>migrate up</c> is told to put up with.</summary>
internal sealed record Allowances(bool Edited = false, bool OutOfOrder = false, bool Breaking = false)
{
    public UnfinishedChoice? Unfinished { get; init; }
}
