using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>The options and context that travel with a job to its worker, among its arguments. This is a stored format.</summary>
internal sealed record JobTerms
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Timeout { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RetryOverrides? Retry { get; init; }

    /// <summary>The kind's limit on attempts, unless it is the default. A node may recover the job without knowing its kind.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? KindAttempts { get; init; }

    /// <summary>The arguments in Hangfire's table are masked, and the real ones are sealed in Tandem's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSealed { get; init; }

    /// <summary>The W3C <c>traceparent</c> of whatever enqueued the job.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Trace { get; init; }

    /// <summary>The visit during which the job was enqueued, so that its errors and the job's can be correlated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Visit { get; init; }

    /// <summary>The user for whom the job was enqueued, for the same purpose.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? User { get; init; }
}
