namespace Tandem.Data;

/// <param name="Id">The poll's.</param>
/// <param name="Code">The declaration that it comes from, if any.</param>
/// <param name="Definition">With its secrets masked.</param>
/// <param name="SealedDefinition">The whole, if it has secrets.</param>
/// <param name="Source">Stands for where the value comes from. When that changes, the old value is dropped.</param>
/// <param name="Period">The interval.</param>
/// <param name="Enabled">As defined.</param>
internal sealed record NewPoll(
    string Id,
    string? Code,
    string Definition,
    string? SealedDefinition,
    string Source,
    TimeSpan Period,
    bool Enabled
);
