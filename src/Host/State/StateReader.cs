namespace Tandem.Host;

/// <summary>
/// Lets a crowd of reads share statements. A read joins only one that has yet to be sent, so it sees every write
/// that was acknowledged before it came.
/// </summary>
internal sealed class StateReader(Database database)
{
    // So many go alone, since waiting for the next statement would cost them more than sharing saves.
    private const int Few = 8;

    private readonly Batcher<string, StateRow?> _crowd = new(
        keys => StateStore.FindSmallAsync(database.Shared, keys),
        maxBatchSize: 256
    );
    private int _reading;

    public async ValueTask<StateRow?> FindAsync(string key)
    {
        var isCrowded = Interlocked.Increment(ref _reading) > Few;
        try
        {
            var row = isCrowded ? await _crowd.AddAsync(key) : null;
            var isLarge = row is { Value: null };
            return isCrowded && !isLarge ? row : await StateStore.FindAsync(database, key);
        }
        finally
        {
            Interlocked.Decrement(ref _reading);
        }
    }
}
