namespace Tandem.Host;

/// <summary>An event in short, as one of the same trace, visit or user as another.</summary>
internal sealed record RelatedError(
    Guid Id,
    string? PatternId,
    DateTime OccurredAt,
    string Code,
    string Service,
    string? Operation,
    string Message
);
