using System.Text.Json;

namespace Tandem.Host;

internal sealed record StateOperation(
    string Key,
    StateAction Action = StateAction.Set,
    string? Path = null,
    long? IfVersion = null,
    TimeSpan? Ttl = null
)
{
    public JsonElement Value { get; init; }
}
