namespace Tandem.Migrations;

/// <summary>Runs a <see cref="Backfill"/>, one batch to a transaction.</summary>
internal static class Backfiller
{
    /// <param name="session">Outside any transaction.</param>
    /// <param name="subject">Names the migration in messages.</param>
    /// <param name="backfill">What to fill.</param>
    /// <param name="onProgress">Gets the number of rows that are filled so far.</param>
    /// <param name="cancellationToken">Stops it. The batches so far stay.</param>
    public static async Task RunAsync(
        DdlSession session,
        string subject,
        Backfill backfill,
        Action<long> onProgress,
        CancellationToken cancellationToken
    )
    {
        object? lastKey = null;
        var filledRows = 0L;
        Batch? batch = null;
        do
        {
            // The commit itself may fail and be tried again, so a batch counts only after it.
            await session.InTransactionAsync(subject, async () =>
            {
                batch = await FillBatchAsync(session, backfill, lastKey, cancellationToken);
            });
            lastKey = batch?.LastKey;
            filledRows += batch?.ChangedRows ?? 0;
            onProgress(filledRows);
        } while (batch is not null);
    }

    /// <summary>Null at the end of the table.</summary>
    private static async Task<Batch?> FillBatchAsync(
        DdlSession session,
        Backfill backfill,
        object? lastKey,
        CancellationToken cancellationToken
    )
    {
        var statement = lastKey is null
            ? new Statement(backfill.BatchSql(isFirst: true))
            : new Statement(backfill.BatchSql(isFirst: false), lastKey);
        await using var command = Statement.Batch(session.Connection, statement);
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        if (!await reader.ReadAsync(cancellationToken))
        {
            return null;
        }

        return new Batch(LastKey: reader.GetValue(0), ChangedRows: reader.GetInt64(1));
    }

    private sealed record Batch(object LastKey, long ChangedRows);
}
