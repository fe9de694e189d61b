namespace Tandem.Jobs;

internal sealed record AlertedPattern(
    string Id,
    string Reason,
    string Title,
    string Code,
    ErrorSeverity Severity,
    string Service,
    long Count
);
