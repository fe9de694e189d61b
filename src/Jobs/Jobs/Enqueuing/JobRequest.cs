using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A job as REST callers and schedules describe it.</summary>
internal sealed record JobRequest(string Kind)
{
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(30);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Args { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Queue { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Priority { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? RunAt { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Delay { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? UniqueKey { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ConcurrencyKey { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<long>? After { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Timeout { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RetryOverrides? Retry { get; init; }

    public static JobRequest From(string kind, JobOptions? options) =>
        new(kind)
        {
            Queue = options?.Queue,
            Priority = options?.Priority is 0 ? null : options?.Priority,
            RunAt = options?.RunAt,
            Delay = options?.Delay,
            UniqueKey = options?.UniqueKey,
            ConcurrencyKey = options?.ConcurrencyKey,
            After = options?.After,
            Timeout = options?.Timeout,
            Retry = options?.Retry is { } retry ? RetryOverrides.Of(retry) : null,
        };

    public static string? TimeoutProblem(TimeSpan? timeout) =>
        Durations.RangeProblem(timeout, TimeSpan.FromMilliseconds(1), LongestTimeout);

    public void CheckOptions(FieldErrors errors)
    {
        errors.Add("queue", Queue is null ? null : Names.Problem(Queue));
        errors.Add(
            "delay",
            RunAt is not null && Delay is not null
                ? "Give runAt or delay, not both."
                : Durations.RangeProblem(Delay, TimeSpan.Zero, Durations.Longest)
        );
        errors.Add("uniqueKey", Names.LabelProblem(UniqueKey));

        // Nodes of version 0.1.0, which may share the database, keep error grouping to one job by this key.
        errors.Add("uniqueKey", UniqueKey == OwnKinds.GroupErrors ? "This key is Tandem's own. Choose another." : null);
        errors.Add("concurrencyKey", Names.LabelProblem(ConcurrencyKey));
        errors.Add("timeout", TimeoutProblem(Timeout));
        Retry?.Check(errors.Under("retry"));
    }
}
