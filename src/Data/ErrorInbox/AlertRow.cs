namespace Tandem.Data;

internal sealed record AlertRow(
    long Id,
    string Reason,
    string Title,
    string Code,
    ErrorSeverity Severity,
    string Service,
    long Count,
    long Total
);
