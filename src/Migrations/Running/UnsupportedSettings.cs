using Npgsql;

namespace Tandem.Migrations;

/// <summary>Says where Tandem does not do what FluentMigrator's runner would do for the same app.</summary>
internal static class UnsupportedSettings
{
    /// <summary>For settings under which Tandem would change the database otherwise than the app means.</summary>
    public static void ThrowIfAny(MigrationSet set)
    {
        if (set.Unsupported.Count > 0)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"The app sets FluentMigrator's {string.Join(" and ", set.Unsupported)}, which Tandem does not support. "
                    + "Remove that, or apply the app's migrations with FluentMigrator's own runner."
            );
        }
    }

    /// <summary>For what Tandem leaves out without harm.</summary>
    public static IEnumerable<string> ListWarnings(
        MigrationSet set,
        List<MigrationStatus> statuses,
        string databaseName
    )
    {
        foreach (var held in statuses.Where(status => status.State == MigrationState.Internal))
        {
            yield return $"{held} is not run: it is internal, so FluentMigrator's runner never saw it in this database. "
                + "To run it, make it public, or use `migrate up --include-internal`.";
        }

        if (set.IgnoredTable is { } ignored)
        {
            yield return $"The app's FluentMigrator services are ignored, because they keep the history in {ignored.Name} "
                + $"and this database has it in {set.Table.Name}. To follow them, move that table and the app's tables.";
        }

        if (DatabaseOf(set.App.ProcessorOptions.ConnectionString) is { } other && other != databaseName)
        {
            yield return $"ProcessorOptions.ConnectionString names the database {other}, but Tandem migrates its own, {databaseName}.";
        }
    }

    // It may also be the name of a connection string, or one for another kind of database.
    private static string? DatabaseOf(string? connectionString)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(connectionString).Database;
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException or FormatException)
        {
            return null;
        }
    }
}
