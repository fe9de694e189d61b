using Dapper;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.VersionTableInfo;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// A version table in FluentMigrator's own layout, so that either runner can take over from the other. Checksums are in
/// a table of their own. Writes are SQL text without parameters, because <c>migrate sql</c> prints them.
/// </summary>
internal sealed class VersionTable(string scope, IVersionTableMetaData layout, PostgresQuoter quoter)
{
    private const int MaxDescriptionLength = 1000;

    private readonly string _version = quoter.QuoteColumnName(layout.ColumnName);
    private readonly string _appliedOn = quoter.QuoteColumnName(layout.AppliedOnColumnName);
    private readonly string _description = quoter.QuoteColumnName(layout.DescriptionColumnName);

    public string Name { get; } = quoter.QuoteTableName(layout.TableName, layout.SchemaName);

    public bool Is(string schema, string table) =>
        string.Equals(table, layout.TableName, StringComparison.OrdinalIgnoreCase)
        && string.Equals(
            schema,
            string.IsNullOrEmpty(layout.SchemaName) ? "public" : layout.SchemaName,
            StringComparison.OrdinalIgnoreCase
        );

    /// <summary>
    /// Creates what is missing. Unlike <c>IF NOT EXISTS</c>, it needs no right to create what exists.
    /// </summary>
    public string CreateSql()
    {
        const string ChecksumColumns =
            "scope text, version bigint, checksum text NOT NULL, PRIMARY KEY (scope, version)";
        var schema = quoter.QuoteSchemaName(layout.SchemaName);
        var uniqueIndex = quoter.Quote(layout.UniqueIndexName);
        var key = layout.CreateWithPrimaryKey
            ? $"ALTER TABLE {Name} ADD CONSTRAINT {uniqueIndex} PRIMARY KEY ({_version});"
            : $"CREATE UNIQUE INDEX {uniqueIndex} ON {Name} ({_version});";
        return $"""
            DO $$ BEGIN
                IF to_regnamespace('tandem') IS NULL THEN CREATE SCHEMA tandem; END IF;
                IF to_regclass('tandem.migration_checksum') IS NULL THEN
                    CREATE TABLE tandem.migration_checksum ({ChecksumColumns});
                END IF;
                IF to_regnamespace({Literal(schema)}) IS NULL THEN CREATE SCHEMA {schema}; END IF;
                IF to_regclass({Literal(Name)}) IS NULL THEN
                    CREATE TABLE {Name} ({_version} bigint NOT NULL, {_appliedOn} timestamp, {_description} varchar(1024));
                    {key}
                    ALTER TABLE {Name} REPLICA IDENTITY FULL;
                END IF;
            END $$;
            """;
    }

    public async Task<bool> ExistsAsync(NpgsqlConnection connection) =>
        await connection.ExecuteScalarAsync<bool>("SELECT to_regclass(@Name) IS NOT NULL", new { Name });

    /// <summary>Oldest first. Empty if the table does not exist yet.</summary>
    public async Task<List<AppliedMigration>> ReadAsync(NpgsqlConnection connection)
    {
        var checksums = await ChecksumTable.ReadAsync(connection, scope);
        if (!await ExistsAsync(connection))
        {
            return [];
        }

        var rows = await connection.QueryAsync<(long Version, DateTime? AppliedOn, string? Description)>(
            $"SELECT {_version}, {_appliedOn}, {_description} FROM {Name} ORDER BY 1"
        );
        List<AppliedMigration> applied = [];
        foreach (var (version, appliedOn, description) in LegacyTimestamps.RowsToUtc(rows.AsList()))
        {
            applied.Add(
                new AppliedMigration(version, AsUtc(appliedOn), description, checksums.GetValueOrDefault(version))
            );
        }

        return applied;
    }

    /// <summary>Records a migration as applied.</summary>
    public string AddSql(MigrationDefinition migration, string? checksum)
    {
        var description = Literal(StorableText.TruncateInAnyEncoding(migration.Description, MaxDescriptionLength));
        var insert =
            $"INSERT INTO {Name} ({_version}, {_appliedOn}, {_description}) "
            + $"VALUES ({VersionOf(migration)}, now() AT TIME ZONE 'UTC', {description});";
        return string.Join('\n', insert, SetChecksumSql(migration, checksum), DeleteJournalsSql(migration));
    }

    /// <summary>Records a migration as rolled back.</summary>
    public string RemoveSql(MigrationDefinition migration)
    {
        var delete = $"DELETE FROM {Name} WHERE {_version} = {VersionOf(migration)};";
        return string.Join('\n', delete, SetChecksumSql(migration, checksum: null), DeleteJournalsSql(migration));
    }

    /// <summary>Stores a migration's checksum, or deletes it if it is null.</summary>
    public string SetChecksumSql(MigrationDefinition migration, string? checksum)
    {
        var version = VersionOf(migration);
        if (checksum is null)
        {
            return $"DELETE FROM tandem.migration_checksum WHERE scope = '{scope}' AND version = {version};";
        }

        return $"INSERT INTO tandem.migration_checksum VALUES ('{scope}', {version}, '{checksum}') "
            + "ON CONFLICT (scope, version) DO UPDATE SET checksum = excluded.checksum;";
    }

    private static string VersionOf(MigrationDefinition migration) => Numbers.Format(migration.Version!.Value);

    private static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    // FluentMigrator's column has no time zone, and holds UTC.
    private static DateTime? AsUtc(DateTime? stored) =>
        stored is null ? null : DateTime.SpecifyKind(stored.Value, DateTimeKind.Utc);

    private string DeleteJournalsSql(MigrationDefinition migration)
    {
        var up = MigrationJournal.ScopeOf(scope, isDown: false);
        var down = MigrationJournal.ScopeOf(scope, isDown: true);
        var indexes = MigrationJournal.ScopeOfInvalidIndexes(scope);
        var version = VersionOf(migration);
        return $"DELETE FROM tandem.migration_checksum WHERE scope IN ('{up}', '{down}', '{indexes}') AND version = {version};";
    }
}
