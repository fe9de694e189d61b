namespace Tandem.Data;

/// <param name="Entries">The wanted entries, in order.</param>
/// <param name="Through">The position up to which the log has been looked at.</param>
/// <param name="Head">Read after the entries, so they are complete unless its horizon has passed their start.</param>
internal sealed record LogPage(List<LogEntry> Entries, long Through, LogHead Head);
