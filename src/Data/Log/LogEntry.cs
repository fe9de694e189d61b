namespace Tandem.Data;

/// <summary>
/// An event, or a note that a value has changed. A note does not hold the value: readers fetch the newest. The data of
/// a document's note lists the paths that changed. A note about jobs has no name, and its data lists their ids.
/// </summary>
internal sealed record LogEntry(long Position, long Id, DateTime OccurredAt, string Kind, string Name, string? Data);
