namespace Tandem.Data;

/// <summary>A claimed poll, with all that its run needs to know.</summary>
internal sealed record PollRun(
    string Id,
    Guid Claim,
    string? Code,
    string Definition,
    string? SealedDefinition,
    long Revision,
    long Asked,
    string? ValueHash,
    string? Validators,
    int Failures,
    double? LastMs,
    double LatenessMs,
    bool IsDirect,
    bool IsWanted
);
