namespace Tandem.Data;

/// <summary>A claimed poll, with all that its run needs to know.</summary>
/// <param name="Id">The poll's id.</param>
/// <param name="Claim">Identifies the claim. An outcome is recorded only while the poll still has it.</param>
/// <param name="Code">The id of the declaration in code or settings that the poll comes from, if any.</param>
/// <param name="Definition">Its JSON, with secrets masked.</param>
/// <param name="SealedDefinition">The whole JSON, encrypted, if it has secrets.</param>
/// <param name="Revision">The definition's version. A result counts only while it is the current one.</param>
/// <param name="Asked">The number of the latest request for a run, which this run answers.</param>
/// <param name="ValueHash">The hash of the stored value.</param>
/// <param name="Validators">The headers that make an HTTP poll's request conditional, as JSON.</param>
/// <param name="ConsecutiveFailures">How many runs have failed since the last success.</param>
/// <param name="LastMs">How long the last run took, or null before the first.</param>
/// <param name="LatenessMs">How long ago the poll became due.</param>
/// <param name="IsDirect">Whether the node that claimed it runs it itself, instead of enqueuing a job.</param>
/// <param name="IsWanted">Whether a run was requested, or the poll is enabled and is not an idle binding.</param>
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
    int ConsecutiveFailures,
    double? LastMs,
    double LatenessMs,
    bool IsDirect,
    bool IsWanted
);
