namespace Tandem.Data;

/// <summary>A poll's definition, ready to be stored.</summary>
/// <param name="Id">The poll's id.</param>
/// <param name="Code">The id of the declaration in code or settings that it comes from, if any.</param>
/// <param name="Definition">Its JSON, with secrets masked.</param>
/// <param name="SealedDefinition">The whole JSON, encrypted, if it has secrets.</param>
/// <param name="Source">Identifies where the value comes from. When it changes, the stored value is dropped.</param>
/// <param name="Period">The time from one run to the next.</param>
/// <param name="Enabled">Whether the definition says that it is enabled.</param>
internal sealed record NewPoll(
    string Id,
    string? Code,
    string Definition,
    string? SealedDefinition,
    string Source,
    TimeSpan Period,
    bool Enabled
);
