namespace Tandem.Migrations;

/// <summary>Something that would lock or break a live database. With a waiver it does not count.</summary>
internal sealed record Finding(
    long Version,
    string Migration,
    SafetyRule Rule,
    string Problem,
    string Alternative,
    string? Waiver
);
