using System.Reflection;

namespace Tandem.Migrations;

/// <summary>For an app's tests: proves that each reversible migration's <c>Down</c> undoes its <c>Up</c>.</summary>
public static class MigrationRoundTrip
{
    /// <summary>
    /// Applies the pending migrations one by one. Each reversible one goes up, down and up, and the schemas are
    /// compared.
    /// </summary>
    /// <param name="connectionString">A database that the test may ruin.</param>
    /// <param name="assembly">The app's migrations.</param>
    /// <param name="services">For the migrations' constructors.</param>
    /// <param name="tags">
    /// The app's <c>Tandem:Migrations:Tags</c>. Tagged migrations that these do not select are not tried.
    /// </param>
    /// <param name="forceQuote">The app's <c>Tandem:Migrations:ForceQuote</c>.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="TandemException">
    /// A migration fails, or its rollback leaves another schema. The message lists the differences.
    /// </exception>
    public static Task VerifyAsync(
        string connectionString,
        Assembly assembly,
        IServiceProvider? services = null,
        IEnumerable<string>? tags = null,
        bool forceQuote = true,
        CancellationToken cancellationToken = default
    )
    {
        var types = assembly.GetTypes().Where(MigrationSet.IsMigrationType).ToArray();
        var settings = new MigrationSettings { Tags = [.. tags ?? []], ForceQuote = forceQuote };
        return VerifyAsync(connectionString, types, services, settings, cancellationToken);
    }

    internal static async Task VerifyAsync(
        string connectionString,
        Type[] types,
        IServiceProvider? services,
        MigrationSettings settings,
        CancellationToken cancellationToken
    )
    {
        using var database = new Database(() => connectionString);
        using var migrator = new Migrator(database, settings, types, services);
        var set = migrator.AppSet ?? throw new ArgumentException("The assembly has no migrations.");
        var allowed = new Allowances(Breaking: true);

        // Installs Hangfire's and Tandem's schemas, and none of the app's migrations.
        await migrator.UpAsync(allowed, cancellationToken, through: long.MinValue);

        var statuses = await migrator.StatusAsync();
        foreach (var migration in statuses.Where(status => !status.IsApplied))
        {
            var before = await SchemaSnapshot.TakeAsync(database);
            var applied = await migrator.UpAsync(allowed, cancellationToken, through: migration.Version);

            // A constraint may have skipped this migration, or let an earlier one run too, which would spoil the
            // comparison.
            var wasAppliedAlone = applied.Count == 1 && applied[0].Version == migration.Version;
            if (!migration.Reversible || !wasAppliedAlone)
            {
                continue;
            }

            var after = await SchemaSnapshot.TakeAsync(database);
            await migrator.DownAsync(set, steps: 1, allowDataLoss: true, cancellationToken);
            await RequireSchemaAsync(database, before, $"The rollback of {migration} does not restore the schema");

            await migrator.UpAsync(allowed, cancellationToken, through: migration.Version);
            await RequireSchemaAsync(database, after, $"{migration} gives another schema the second time");
        }
    }

    private static async Task RequireSchemaAsync(Database database, SchemaSnapshot expected, string failureTitle)
    {
        var actual = await SchemaSnapshot.TakeAsync(database);
        var differences = actual.DifferencesFrom(expected);
        if (differences.Count > 0)
        {
            var message = string.Join(Environment.NewLine, [$"{failureTitle}:", .. differences]);
            throw new TandemException(ErrorCodes.MigrationBroke, message);
        }
    }
}
