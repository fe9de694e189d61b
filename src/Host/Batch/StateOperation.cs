using System.Text.Json;

namespace Tandem.Host;

// An atomic action on a document, as a step of a batch.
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
