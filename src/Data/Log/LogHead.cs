namespace Tandem.Data;

/// <summary>Where the log ends, and how far it has been pruned.</summary>
/// <param name="Epoch">Tells this database's cursors from another's.</param>
/// <param name="Position">The last position that has been given out.</param>
/// <param name="EventsPruned">The position of the last event that has been deleted.</param>
/// <param name="ValuesPruned">The position of the last note of a changed value that has been deleted.</param>
internal sealed record LogHead(string Epoch, long Position, long EventsPruned, long ValuesPruned)
{
    /// <summary>The position of the last deleted entry of either sort. Nothing after it has been pruned.</summary>
    public long Horizon => Math.Max(EventsPruned, ValuesPruned);
}
