namespace Tandem.Host;

internal sealed record RelatedError(
    Guid Id,
    string? PatternId,
    DateTime OccurredAt,
    string Code,
    string Service,
    string? Operation,
    string Message
);
