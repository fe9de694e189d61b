using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>What a job asks for beyond its kind's defaults. This is a stored format.</summary>
internal sealed record JobTerms
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Timeout { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RetryOverrides? Retry { get; init; }

    /// <summary>The kind's own most attempts, where they are unusual, for a node that recovers the job without knowing its kind.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? KindAttempts { get; init; }

    /// <summary>The arguments in Hangfire's table are masked, and the real ones are sealed in Tandem's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSealed { get; init; }

    /// <summary>The W3C <c>traceparent</c> of whatever enqueued the job.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Trace { get; init; }

    /// <summary>With <see cref="User"/>, for whom that ran, so that its errors and the job's can be correlated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Visit { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? User { get; init; }
}
