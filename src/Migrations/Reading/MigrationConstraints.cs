using System.Reflection;
using FluentMigrator.Runner.Constraints;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Runner.Versioning;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Tandem.Migrations;

/// <summary>Asks a migration's <see cref="MigrationConstraintAttribute"/>s as FluentMigrator's runner does.</summary>
internal sealed class MigrationConstraints(MigrationSettings settings, IServiceProvider? appServices)
{
    public static bool Exist(KnownMigration migration) => Of(migration).Any();

    /// <param name="migration">One that has not been applied.</param>
    /// <param name="applied">The versions at the start of the run. FluentMigrator adds none during it.</param>
    /// <param name="allowBreaking">Whether the run may apply breaking changes.</param>
    /// <exception cref="TandemException">A constraint has thrown.</exception>
    public bool Allow(KnownMigration migration, IEnumerable<long> applied, bool allowBreaking)
    {
        if (!Exist(migration))
        {
            return true;
        }

        var versions = new VersionInfo();
        foreach (var version in applied)
        {
            versions.AddAppliedMigration(version);
        }

        var context = new MigrationConstraintContext { RunnerOptions = Options(allowBreaking), VersionInfo = versions };
        try
        {
            return Of(migration).All(constraint => constraint.ShouldRun(context));
        }
        catch (Exception exception)
        {
            var message = $"{migration} was not run, because its constraint failed: {exception.Message}";
            throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
        }
    }

    private static IEnumerable<MigrationConstraintAttribute> Of(KnownMigration migration) =>
        migration.Type.GetCustomAttributes<MigrationConstraintAttribute>();

    // A constraint may tell production from a test by the options that the app has configured for FluentMigrator.
    private RunnerOptions Options(bool allowBreaking)
    {
        var configured = appServices?.GetService<IOptions<RunnerOptions>>()?.Value ?? new RunnerOptions();
        return new RunnerOptions
        {
            Tags = settings.Tags.Count > 0 ? [.. settings.Tags] : configured.Tags ?? [],
            AllowBreakingChange = allowBreaking,
            Profile = configured.Profile,
            Task = configured.Task,
            Version = configured.Version,
            StartVersion = configured.StartVersion,
            Steps = configured.Steps,
        };
    }
}
