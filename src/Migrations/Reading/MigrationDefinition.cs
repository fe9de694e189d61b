using System.Reflection;
using FluentMigrator;

namespace Tandem.Migrations;

/// <summary>
/// A migration class of this build, and what its attributes say. A maintenance migration has no version.
/// </summary>
internal sealed record MigrationDefinition(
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

    /// <summary>Null if the type is not a migration.</summary>
    public static MigrationDefinition? Of(Type type)
    {
        if (type.IsAbstract || !type.IsAssignableTo(typeof(IMigration)))
        {
            return null;
        }

        if (type.GetCustomAttribute<MigrationAttribute>() is { } versioned)
        {
            return new MigrationDefinition(
                type,
                versioned.Version,
                versioned.Description ?? type.Name,
                IsTransactional: versioned.TransactionBehavior == TransactionBehavior.Default,
                IsBreaking: versioned.BreakingChange
            );
        }

        if (type.GetCustomAttribute<MaintenanceAttribute>() is { } maintenance)
        {
            return new MigrationDefinition(
                type,
                Version: null,
                Description: type.Name,
                IsTransactional: maintenance.TransactionBehavior == TransactionBehavior.Default
            );
        }

        return null;
    }

    public override string ToString() => Version is { } version ? $"{Numbers.Format(version)} {Name}" : Name;
}
