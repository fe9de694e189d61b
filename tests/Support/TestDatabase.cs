namespace Tandem.Tests;

/// <summary>A test's database, with shortcuts for looking into it.</summary>
internal sealed class TestDatabase(string connectionString, Func<Task>? drop = null) : IAsyncDisposable
{
    public string ConnectionString => connectionString;

    public Database Sql { get; } = new(() => connectionString);

    public Task<T?> ScalarAsync<T>(string sql, object? args = null) => Sql.FirstOrDefaultAsync<T>(sql, args);

    public Task<long> CountAsync(string from, object? args = null) =>
        ScalarAsync<long>($"SELECT count(*) FROM {from}", args);

    /// <summary>Every row of every table, as a thief with a backup would read it.</summary>
    public async Task<string> DumpAsync()
    {
        var tables = await Sql.QueryAsync<string>(
            """
            SELECT query_to_xml(format('SELECT * FROM %I.%I', schemaname, tablename), false, false, '')::text
            FROM pg_tables
            WHERE schemaname IN ('tandem', 'hangfire')
            """
        );
        return string.Concat(tables);
    }

    public async ValueTask DisposeAsync()
    {
        Sql.Dispose();
        if (drop is not null)
        {
            await drop();
        }
    }
}
