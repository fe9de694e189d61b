using Dapper;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.VersionTableInfo;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>A version table in FluentMigrator's own layout, so that either runner can take over from the other. Checksums live apart from it.</summary>
internal sealed class VersionTable(string scope, IVersionTableMetaData layout, PostgresQuoter quoter)
{
    public const string Checksums = "tandem.migration_checksum";

    private readonly string _version = quoter.QuoteColumnName(layout.ColumnName);
    private readonly string _appliedOn = quoter.QuoteColumnName(layout.AppliedOnColumnName);
    private readonly string _description = quoter.QuoteColumnName(layout.DescriptionColumnName);

    public string Name { get; } = quoter.QuoteTableName(layout.TableName, layout.SchemaName);

    /// <summary>Creates what is missing, and needs no right to create what is not.</summary>
    public string CreateSql =>
        $"""
            DO $$ BEGIN
                IF to_regnamespace('tandem') IS NULL THEN CREATE SCHEMA tandem; END IF;
                IF to_regclass('{Checksums}') IS NULL THEN
                    CREATE TABLE {Checksums} (scope text, version bigint, checksum text NOT NULL, PRIMARY KEY (scope, version));
                END IF;
                IF to_regnamespace({Literal(
                quoter.QuoteSchemaName(layout.SchemaName)
            )}) IS NULL THEN CREATE SCHEMA {quoter.QuoteSchemaName(layout.SchemaName)}; END IF;
                IF to_regclass({Literal(Name)}) IS NULL THEN
                    CREATE TABLE {Name} ({_version} bigint NOT NULL, {_appliedOn} timestamp, {_description} varchar(1024));
                    CREATE UNIQUE INDEX {quoter.Quote(layout.UniqueIndexName)} ON {Name} ({_version});
                END IF;
            END $$;
            """;

    public async Task<bool> ExistsAsync(NpgsqlConnection connection) =>
        await connection.ExecuteScalarAsync<bool>("SELECT to_regclass(@Name) IS NOT NULL", new { Name });

    /// <summary>Oldest first. It creates nothing.</summary>
    public async Task<List<AppliedMigration>> ReadAsync(NpgsqlConnection connection)
    {
        var checksums = await connection.ExecuteScalarAsync<bool>($"SELECT to_regclass('{Checksums}') IS NOT NULL")
            ? (
                await connection.QueryAsync<(long, string)>(
                    $"SELECT version, checksum FROM {Checksums} WHERE scope = @scope",
                    new { scope }
                )
            ).ToDictionary()
            : [];
        var rows = await ExistsAsync(connection)
            ? await connection.QueryAsync<(long Version, DateTime? On, string? Description)>(
                $"SELECT {_version}, {_appliedOn}, {_description} FROM {Name} ORDER BY 1"
            )
            : [];
        return
        [
            .. rows.Select(row => new AppliedMigration(
                row.Version,
                row.On is { } on ? DateTime.SpecifyKind(on, DateTimeKind.Utc) : null,
                row.Description,
                checksums.GetValueOrDefault(row.Version)
            )),
        ];
    }

    public string AddSql(KnownMigration migration, string? checksum) =>
        $"INSERT INTO {Name} ({_version}, {_appliedOn}, {_description}) VALUES ({Text(migration)}, now() AT TIME ZONE 'UTC', {Literal(StorableText.Clip(migration.Description, 1000))});\n{ChecksumSql(migration, checksum)}"
        + ForgetJournalsSql(migration);

    public string ChecksumSql(KnownMigration migration, string? checksum) =>
        checksum is null
            ? $"DELETE FROM {Checksums} WHERE scope = '{scope}' AND version = {Text(migration)};"
            : $"INSERT INTO {Checksums} VALUES ('{scope}', {Text(migration)}, '{checksum}') ON CONFLICT (scope, version) DO UPDATE SET checksum = excluded.checksum;";

    public string RemoveSql(KnownMigration migration) =>
        $"DELETE FROM {Name} WHERE {_version} = {Text(migration)};\n{ChecksumSql(migration, null)}"
        + ForgetJournalsSql(migration);

    private static string Text(KnownMigration migration) => Numbers.Text(migration.Version!.Value);

    private static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private string ForgetJournalsSql(KnownMigration migration)
    {
        var up = MigrationJournal.ScopeOf(scope, isDown: false);
        var down = MigrationJournal.ScopeOf(scope, isDown: true);
        return $"\nDELETE FROM {Checksums} WHERE scope IN ('{up}', '{down}') AND version = {Text(migration)};";
    }
}
