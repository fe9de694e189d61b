using System.Text.Json;

namespace Tandem.Host;

// The body of a request that calls an action or mounts an instance.
internal sealed record ActionRequest(IReadOnlyList<string>? Fragments = null)
{
    public JsonElement Params { get; init; }
}
