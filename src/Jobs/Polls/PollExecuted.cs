using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>
/// Raised after each run of a poll, on the node that ran it. A handler's name or pattern is matched against the id.
/// </summary>
/// <param name="Id">The poll's id.</param>
/// <param name="Value">The result, unless the run failed.</param>
/// <param name="HasChanged">Whether it differs from the one before.</param>
/// <param name="Duration">How long the run took.</param>
/// <param name="Lateness">How long after its tick the run began.</param>
/// <param name="Error">Why it failed.</param>
public sealed record PollExecuted(
    string Id,
    JsonElement? Value,
    bool HasChanged,
    TimeSpan Duration,
    TimeSpan Lateness,
    ErrorSummary? Error
) : ISystemEvent
{
    string ISystemEvent.Subject => Id;
}
