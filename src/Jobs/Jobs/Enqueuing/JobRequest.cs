using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

// Schedules and subscriptions store this as JSON. The remarks of JobFactory list the steps that add an option.

/// <summary>A job as REST callers and schedules describe it.</summary>
internal sealed record JobRequest(string Kind)
{
    private const int MaxTags = 20;

    private static readonly TimeSpan MinTimeout = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan MaxTimeout = TimeSpan.FromDays(30);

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

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Tags { get; init; }

    public static JobRequest From(string kind, JobOptions? options)
    {
        if (options is null)
        {
            return new JobRequest(kind);
        }

        return new JobRequest(kind)
        {
            Queue = options.Queue,
            Priority = options.Priority == 0 ? null : options.Priority,
            RunAt = options.RunAt,
            Delay = options.Delay,
            UniqueKey = options.UniqueKey,
            ConcurrencyKey = options.ConcurrencyKey,
            After = options.After,
            Timeout = options.Timeout,
            Tags = options.Tags,
            Retry = options.Retry is null ? null : RetryOverrides.Of(options.Retry),
        };
    }

    public static string? FindTimeoutError(TimeSpan? timeout) =>
        Durations.FindRangeError(timeout, MinTimeout, MaxTimeout);

    public void CheckOptions(FieldErrors errors)
    {
        if (Queue is not null)
        {
            errors.Add("queue", Names.FindNameError(Queue));
        }

        if (RunAt is not null && Delay is not null)
        {
            errors.Add("delay", "Give runAt or delay, not both.");
        }
        else
        {
            errors.Add("delay", Durations.FindRangeError(Delay, TimeSpan.Zero, Durations.MaxDuration));
        }

        errors.Add("uniqueKey", Names.FindLabelError(UniqueKey));

        // Nodes of version 0.1.0, which may share the database, keep error grouping to one job by this key.
        if (UniqueKey == InternalKinds.GroupErrors)
        {
            errors.Add("uniqueKey", "This key is Tandem's own. Choose another.");
        }

        errors.Add("concurrencyKey", Names.FindLabelError(ConcurrencyKey));
        errors.Add("timeout", FindTimeoutError(Timeout));
        Retry?.Check(errors.Under("retry"));
        if (Tags?.Count > MaxTags)
        {
            errors.Add("tags", $"Must have at most {MaxTags} tags.");
        }
        else if (Tags is not null)
        {
            errors.Add(
                "tags",
                Tags.Select(tag => Names.FindLabelError(tag?.Trim() ?? "")).FirstOrDefault(error => error is not null)
            );
        }
    }
}
