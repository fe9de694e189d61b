using System.Reflection;
using FluentMigrator.Runner.Constraints;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Runner.Versioning;

namespace Tandem.Migrations;

/// <summary>Asks a migration's <see cref="MigrationConstraintAttribute"/>s as FluentMigrator's runner does.</summary>
internal sealed class MigrationConstraints(RunnerOptions configured, string[] tags)
{
    public static bool HasAny(MigrationDefinition migration) => ConstraintsOf(migration).Any();

    /// <summary>Whether all its constraints let the migration run.</summary>
    /// <param name="migration">One that has not been applied.</param>
    /// <param name="applied">The versions at the start of the run. FluentMigrator adds none during it.</param>
    /// <param name="allowBreaking">Whether the run may apply breaking changes.</param>
    /// <exception cref="TandemException">A constraint has thrown.</exception>
    public bool Allow(MigrationDefinition migration, IEnumerable<long> applied, bool allowBreaking)
    {
        if (!HasAny(migration))
        {
            return true;
        }

        var versions = new VersionInfo();
        foreach (var version in applied)
        {
            versions.AddAppliedMigration(version);
        }

        var context = new MigrationConstraintContext
        {
            RunnerOptions = CreateRunnerOptions(allowBreaking),
            VersionInfo = versions,
        };
        try
        {
            return ConstraintsOf(migration).All(constraint => constraint.ShouldRun(context));
        }
        catch (Exception exception)
        {
            var message = $"{migration} was not run, because its constraint failed: {exception.Message}";
            throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
        }
    }

    private static IEnumerable<MigrationConstraintAttribute> ConstraintsOf(MigrationDefinition migration) =>
        migration.Type.GetCustomAttributes<MigrationConstraintAttribute>();

    // A constraint may tell production from a test by the options that the app has configured for FluentMigrator.
    private RunnerOptions CreateRunnerOptions(bool allowBreaking)
    {
        return new RunnerOptions
        {
            Tags = tags,
            AllowBreakingChange = allowBreaking || configured.AllowBreakingChange,
            Profile = configured.Profile,
            Task = configured.Task,
            Version = configured.Version,
            StartVersion = configured.StartVersion,
            Steps = configured.Steps,
        };
    }
}
