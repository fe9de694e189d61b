namespace Tandem.Data;

/// <param name="Epoch">Tells this database's cursors from another's.</param>
/// <param name="Position">The last position that has been given out.</param>
/// <param name="EventsPruned">The position of the last event that has been deleted.</param>
/// <param name="ValuesPruned">The same for notes of changed values.</param>
internal sealed record LogHead(string Epoch, long Position, long EventsPruned, long ValuesPruned);
