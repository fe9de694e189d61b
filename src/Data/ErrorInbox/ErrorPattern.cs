using System.Text.Json.Serialization;

namespace Tandem.Data;

internal sealed record ErrorPattern
{
    [JsonNumberHandling(JsonNumberHandling.WriteAsString)]
    public long Id { get; init; }

    public required string Title { get; init; }

    public required string Type { get; init; }

    public required string Code { get; init; }

    public string? SqlState { get; init; }

    public ErrorSeverity Severity { get; init; }

    public required string Service { get; init; }

    public string? Operation { get; init; }

    public string? Component { get; init; }

    public PatternStatus Status { get; init; }

    /// <summary>Who last set the status by hand.</summary>
    public string? StatusBy { get; init; }

    public DateTime? StatusAt { get; init; }

    public string? Note { get; init; }

    public int Regressions { get; init; }

    public long Count { get; init; }

    public DateTime FirstSeen { get; init; }

    public DateTime LastSeen { get; init; }

    public int AffectedUsers { get; init; }

    public int AffectedAddresses { get; init; }

    /// <summary>Events in about the last hour.</summary>
    public long Velocity { get; init; }

    /// <summary>Events an hour in the day before that. Null for a young pattern.</summary>
    public double? Baseline { get; init; }

    public bool IsSpiking { get; init; }

    [JsonIgnore]
    public long Rank { get; init; }
}
