namespace Tandem.Data;

/// <summary>Which jobs to list. Tandem's own housekeeping jobs appear only when their queue or kind is asked for.</summary>
internal sealed record JobFilter(
    string? Queue = null,
    string? Kind = null,
    string? State = null,
    long? BatchId = null,
    string? Tag = null,
    string? UniqueKey = null,
    string? TraceId = null,
    long? PatternId = null,
    DateTime? Since = null,
    DateTime? Until = null
);
