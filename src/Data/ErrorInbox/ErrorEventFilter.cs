namespace Tandem.Data;

/// <summary>Which error events to list. A null matches every event, and the times are those of the failure.</summary>
internal sealed record ErrorEventFilter(
    string? User = null,
    string? TraceId = null,
    long? JobId = null,
    string? Code = null,
    string? Service = null,
    string? Environment = null,
    DateTime? Since = null,
    DateTime? Until = null
);
