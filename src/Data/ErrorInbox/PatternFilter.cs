namespace Tandem.Data;

internal sealed record PatternFilter(
    PatternStatus? Status = null,
    string? Service = null,
    ErrorSeverity? Severity = null,
    string? Text = null,
    PatternOrder Order = PatternOrder.Newest
);
