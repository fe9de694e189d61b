using System.Reflection;

namespace Tandem.Migrations;

/// <summary>Something that would lock or break a live database. With a waiver it does not count.</summary>
internal sealed record Finding(
    long Version,
    string Migration,
    SafetyRule Rule,
    string Problem,
    string Alternative,
    string? Waiver,
    string? Statement
)
{
    public static Finding Of(MigrationDefinition migration, Hazard hazard)
    {
        var waivers = migration.Type.GetCustomAttributes<WaiveAttribute>();
        var waiver = waivers.FirstOrDefault(waiver =>
            waiver.Rule == hazard.Rule && !string.IsNullOrWhiteSpace(waiver.Reason)
        );
        return new Finding(
            migration.Version!.Value,
            migration.Name,
            hazard.Rule,
            hazard.Description,
            hazard.Alternative,
            waiver?.Reason,
            hazard.Statement
        );
    }
}
