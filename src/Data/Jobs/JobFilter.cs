namespace Tandem.Data;

/// <summary>Which jobs to list. Tandem's own housekeeping jobs appear only when their id, queue or kind is asked for.</summary>
internal sealed record JobFilter(
    long? Id = null,
    string? Queue = null,
    string? Kind = null,
    string? State = null,
    long? BatchId = null
);
