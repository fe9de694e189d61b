using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// Raised on the writer's node for each write. A handler's name or pattern is matched against the key. A missing
/// document is null.
/// </summary>
public sealed record StateChanged(string Key, long Version, JsonNode? Before, JsonNode? After) : ISystemEvent
{
    string ISystemEvent.Subject => Key;
}
