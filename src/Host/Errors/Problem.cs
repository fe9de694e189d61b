using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tandem.Host;

/// <summary>A failure as RFC 9457 describes it, with Tandem's own members.</summary>
internal sealed record Problem(
    string Type,
    string Title,
    int Status,
    string Detail,
    string Code,
    string Category,
    Recovery Recovery,
    string TraceId
)
{
    /// <summary>What happened, for a person and in their language. <see cref="Detail"/> is for the developer.</summary>
    public required string Message { get; init; }

    public string? Help { get; init; }

    [JsonIgnore]
    public string Language { get; init; } = "en";

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Suggestions { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Index { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Guid? ErrorId { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Hint { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonObject? Context { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Stack { get; init; }
}
