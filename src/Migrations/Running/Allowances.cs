namespace Tandem.Migrations;

/// <summary>Which migrations <c>migrate up</c> accepts that it would otherwise refuse.</summary>
internal sealed record Allowances(bool Edited = false, bool OutOfOrder = false, bool Breaking = false)
{
    /// <summary>Runs the internal migrations that the <see cref="Adoption"/> holds.</summary>
    public bool Internal { get; init; }

    public UnfinishedChoice? Unfinished { get; init; }
}
