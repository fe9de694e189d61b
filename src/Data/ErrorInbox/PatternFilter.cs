namespace Tandem.Data;

/// <summary>Which error patterns to list, and in which order. A null matches every pattern.</summary>
internal sealed record PatternFilter(
    PatternStatus? Status = null,
    string? Service = null,
    ErrorSeverity? Severity = null,
    string? Text = null,
    PatternOrder Order = PatternOrder.Newest
);
