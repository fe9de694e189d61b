namespace Tandem.Data;

/// <summary>
/// A pattern in a digest. <c>Count</c> is its events, and <c>Total</c> the patterns of the whole digest.
/// </summary>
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
