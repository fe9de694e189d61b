namespace Tandem.Jobs;

/// <summary>One line of a digest. It is stored in the arguments of jobs, and webhooks receive it.</summary>
internal sealed record AlertedPattern(
    string Id,
    string Reason,
    string Title,
    string Code,
    ErrorSeverity Severity,
    string Service,
    long Count
);
