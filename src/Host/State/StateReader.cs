namespace Tandem.Host;

/// <summary>
/// Reads documents for the REST routes, outside any transaction. Under load, concurrent reads share statements. A read
/// joins only a statement that has yet to be sent, so it sees every write that was acknowledged before it came.
/// </summary>
internal sealed class StateReader(Database database)
{
    // Up to this many concurrent reads run alone, since waiting for a batch would cost them more than sharing saves.
    private const int BatchingThreshold = 8;
    private const int MaxBatchSize = 256;

    private readonly Batcher<string, StateRow?> _batcher = new(
        keys => StateStore.FindSmallAsync(database.Shared, keys),
        MaxBatchSize
    );
    private int _activeReads;

    public async ValueTask<StateRow?> FindAsync(string key)
    {
        var activeReads = Interlocked.Increment(ref _activeReads);
        try
        {
            if (activeReads > BatchingThreshold)
            {
                // A batch leaves out the value of a large document, which is then read alone.
                var row = await _batcher.AddAsync(key);
                if (row is null || row.Value is not null)
                {
                    return row;
                }
            }

            return await StateStore.FindAsync(database, key);
        }
        finally
        {
            Interlocked.Decrement(ref _activeReads);
        }
    }

    public async Task<StateRow> RequireVersionAsync(string key, long version) =>
        await StateStore.FindVersionAsync(database, key, version) ?? throw StateErrors.NoSuchVersion(key, version);

    public Task<Page<StateSummary>> ListAsync(
        string prefix,
        string[] readablePatterns,
        bool withValues,
        PageRequest page
    ) => StateStore.ListAsync(database, prefix, readablePatterns, withValues, page);

    /// <summary>The kept versions, newest first.</summary>
    public async Task<Page<StateVersion>> HistoryAsync(string key, PageRequest page)
    {
        var history = await StateStore.HistoryAsync(database, key, page);
        if (history.Items.Count == 0 && page.Cursor is null)
        {
            throw StateErrors.NoSuchDocument(key);
        }

        return history.Select(StateVersion.From);
    }
}
