using System.Reflection;
using FluentMigrator;

namespace Tandem.Migrations;

/// <summary>
/// A migration class of this build, and what its attributes say. A maintenance migration or a profile has no version.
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

    public string? Profile => Type.GetCustomAttribute<ProfileAttribute>()?.ProfileName;

    /// <summary>FluentMigrator's own runner finds only public classes.</summary>
    public bool IsInternal => !Type.IsVisible;

    public bool IsEnvironmentSpecific => Type.IsDefined(typeof(EnvironmentSpecificAttribute));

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

        if (type.IsDefined(typeof(ProfileAttribute)))
        {
            return new MigrationDefinition(type, Version: null, Description: type.Name, IsTransactional: true);
        }

        return null;
    }

    public override string ToString() => Version is { } version ? $"{Numbers.Format(version)} {Name}" : Name;
}
