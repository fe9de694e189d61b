using System.Data;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// A helper's statement. It reaches FluentMigrator as a callback, so it runs under any runner, and Tandem's recognizes it
/// by that callback's target. Unlike raw SQL, it is known to lose no data unless it is a backfill.
/// </summary>
internal sealed record KnownSql(string Sql)
{
    public Backfill? Backfill { get; init; }

    /// <summary>The constraint that it adds without validating it.</summary>
    public string? Adds { get; init; }

    /// <summary>The constraint that it validates, and its table.</summary>
    public (string Name, TableName Table)? Validates { get; init; }

    public void Run(IDbConnection connection, IDbTransaction? transaction)
    {
        using var command = new NpgsqlCommand(Sql, (NpgsqlConnection)connection) { CommandTimeout = 0 };
        command.ExecuteNonQuery();
    }
}
