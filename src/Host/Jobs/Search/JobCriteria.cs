using System.Text.Json;

namespace Tandem.Host;

/// <summary>What a caller searches jobs by. A job must meet all that is given. Sweeps store this.</summary>
internal sealed record JobCriteria(
    string? Queue = null,
    JobState? State = null,
    JobState? Status = null,
    string? Kind = null,
    long? Batch = null,
    string? Tag = null,
    JsonElement? Args = null,
    string? Q = null,
    string? UniqueKey = null,
    string? TraceId = null,
    long? PatternId = null,
    DateTimeOffset? Since = null,
    DateTimeOffset? Until = null
)
{
    public void Check(FieldErrors errors)
    {
        if (State is not null && Status is not null && State != Status)
        {
            errors.Add("status", "This is another name for state. Give one of them.");
        }

        if (Args is { ValueKind: not JsonValueKind.Object })
        {
            errors.Add("args", "Must be a JSON object.");
        }
    }

    public bool AllowsState(JobState state) => (State ?? Status ?? state) == state;

    public bool HasContentFilter() => Args is not null || Q is not null;

    /// <summary>The part that SQL can decide.</summary>
    public JobFilter ToFilter() =>
        new(
            Queue?.Trim(),
            Kind?.Trim(),
            (State ?? Status) is { } state ? JobStates.HangfireName(state) : null,
            Batch,
            Tag?.Trim(),
            UniqueKey,
            TraceId?.Trim().ToLowerInvariant(),
            PatternId,
            Since?.UtcDateTime,
            Until?.UtcDateTime
        );

    /// <summary>The rest. It is given the job as the caller sees it, so that a search tells nothing about a masked value.</summary>
    public bool MatchesContent(JobInfo job)
    {
        if (Args is { } wanted && !Contains(job.Args, wanted))
        {
            return false;
        }

        var lastError = job.Attempts.LastOrDefault(attempt => attempt.Error is not null)?.Error;
        return Q?.Trim() is not { } text
            || HasText(job.Args, text)
            || lastError?.Message.Contains(text, StringComparison.OrdinalIgnoreCase) == true;
    }

    // As PostgreSQL's operator @> on JSON.
    private static bool Contains(JsonElement whole, JsonElement part) =>
        (whole.ValueKind, part.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => part.EnumerateObject()
                .All(member => whole.TryGetProperty(member.Name, out var value) && Contains(value, member.Value)),
            (JsonValueKind.Array, JsonValueKind.Array) => part.EnumerateArray()
                .All(wanted => whole.EnumerateArray().Any(item => Contains(item, wanted))),
            _ => JsonElement.DeepEquals(whole, part),
        };

    private static bool HasText(JsonElement json, string text) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().Any(member => HasText(member.Value, text)),
            JsonValueKind.Array => json.EnumerateArray().Any(item => HasText(item, text)),
            _ => json.ToString().Contains(text, StringComparison.OrdinalIgnoreCase),
        };
}
