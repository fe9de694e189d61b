using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

internal sealed record StateSummary(string Key, long Version, DateTime UpdatedAt)
{
    // Left out unless it was asked for. A document can be null itself.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public JsonElement Value { get; init; }
}
