using System.Reflection;
using FluentMigrator;

namespace Tandem.Migrations;

/// <summary>A migration that this build has. A maintenance migration has no version.</summary>
internal sealed record KnownMigration(
    Type Type,
    long? Version,
    string Description,
    bool IsTransactional,
    bool IsBreaking = false
)
{
    public string Name => Type.Name;

    public bool IsReversible => Type.IsAssignableTo(typeof(ISafelyReversible));

    public MigrationStage? Stage => Type.GetCustomAttribute<MaintenanceAttribute>()?.Stage;

    public static KnownMigration? Of(Type type) =>
        type.IsAbstract || !type.IsAssignableTo(typeof(IMigration)) ? null
        : type.GetCustomAttribute<MigrationAttribute>() is { } versioned
            ? new(
                type,
                versioned.Version,
                versioned.Description ?? type.Name,
                versioned.TransactionBehavior == TransactionBehavior.Default,
                versioned.BreakingChange
            )
        : type.GetCustomAttribute<MaintenanceAttribute>() is { } maintenance
            ? new(type, null, type.Name, maintenance.TransactionBehavior == TransactionBehavior.Default)
        : null;

    public override string ToString() => Version is { } version ? $"{Numbers.Text(version)} {Name}" : Name;
}
