using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A job as it is stored now. Ids are strings in JSON, as in Hangfire.</summary>
public sealed record JobInfo
{
    /// <summary>The id, in the dashboard too.</summary>
    [JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
    public long Id { get; init; }

    /// <summary>The kind.</summary>
    public required string Kind { get; init; }

    /// <summary>The queue.</summary>
    public required string Queue { get; init; }

    /// <summary>The state.</summary>
    public JobState State { get; init; }

    /// <summary>Why the job entered its state, where that is not plain.</summary>
    public string? Reason { get; init; }

    /// <summary>The arguments. Credentials are masked in REST replies, but not for C# code.</summary>
    public JsonElement Args { get; init; }

    /// <summary>The priority.</summary>
    public int Priority { get; init; }

    /// <summary>The unique key.</summary>
    public string? UniqueKey { get; init; }

    /// <summary>The concurrency key.</summary>
    public string? ConcurrencyKey { get; init; }

    /// <summary>The tags.</summary>
    public IReadOnlyList<string> Tags { get; init; } = [];

    /// <summary>The batch that the job is part of.</summary>
    [JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
    public long? BatchId { get; init; }

    /// <summary>When the job was enqueued.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>When a scheduled job is due.</summary>
    public DateTimeOffset? RunAt { get; init; }

    /// <summary>Every attempt, oldest first.</summary>
    public IReadOnlyList<JobAttempt> Attempts { get; init; } = [];

    /// <summary>What the handler last reported.</summary>
    public JobProgress? Progress { get; init; }

    /// <summary>The result of a job that has succeeded.</summary>
    public JsonElement? Result { get; init; }
}
