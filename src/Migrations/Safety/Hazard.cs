namespace Tandem.Migrations;

/// <summary>A breach of a safety rule: what it does to a live database, and the safe way to do the same.</summary>
internal sealed record Hazard(SafetyRule Rule, string Description, string Alternative);
