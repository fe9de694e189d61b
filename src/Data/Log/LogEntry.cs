namespace Tandem.Data;

/// <summary>
/// An event, or the note that a value has changed. Such a note does not hold the value: readers fetch the newest.
/// For a document its data lists the paths that changed. For jobs it has no name, and its data lists their ids.
/// </summary>
internal sealed record LogEntry(long Position, long Id, DateTime OccurredAt, string Kind, string Name, string? Data);
