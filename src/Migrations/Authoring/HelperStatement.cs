using System.Data;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// The statement of a helper in <see cref="MigrationExtensions"/>. It reaches FluentMigrator as a callback, so it runs
/// under any runner, and Tandem's runner finds it as that callback's target. Unlike raw SQL, it is known to lose no
/// data unless it is a backfill.
/// </summary>
internal sealed record HelperStatement(string Sql)
{
    public Backfill? Backfill { get; init; }

    /// <summary>The constraint that it adds without validating it.</summary>
    public string? AddedConstraint { get; init; }

    /// <summary>The constraint that it validates, and its table.</summary>
    public (string Name, TableName Table)? ValidatedConstraint { get; init; }

    public void Run(IDbConnection connection, IDbTransaction? transaction)
    {
        using var command = new NpgsqlCommand(Sql, (NpgsqlConnection)connection) { CommandTimeout = 0 };
        command.ExecuteNonQuery();
    }
}
