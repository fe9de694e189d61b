namespace Tandem.Data;

/// <summary>The result of one read of the log.</summary>
/// <param name="Entries">The wanted entries, in order.</param>
/// <param name="Through">The position up to which the log has been looked at. The next read starts after it.</param>
/// <param name="Head">
/// Read after the entries. So none of them was lost to pruning, unless this says that pruning has passed the position
/// at which the read started.
/// </param>
internal sealed record LogPage(List<LogEntry> Entries, long Through, LogHead Head);
