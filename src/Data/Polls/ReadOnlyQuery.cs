namespace Tandem.Data;

internal static class ReadOnlyQuery
{
    /// <summary>Runs a query from the app's code or settings in a unit of work of its own, and returns its rows as an array of objects.</summary>
    public static async Task<string> RowsAsJsonAsync(
        UnitOfWork work,
        string query,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        await using var batch = Statement.Batch(
            await work.GetConnectionAsync(cancellationToken),
            new("SET TRANSACTION READ ONLY"),
            new($"SET LOCAL statement_timeout = {Numbers.Text((long)Math.Ceiling(timeout.TotalMilliseconds))}"),
            new(
                $"SELECT coalesce(json_agg(polled_row), '[]')::text FROM ({query.TrimEnd().TrimEnd(';')}\n) AS polled_row"
            )
        );
        batch.Timeout = 0;
        return (string)(await batch.ExecuteScalarAsync(cancellationToken))!;
    }
}
