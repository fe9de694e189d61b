using System.Text.Json;

namespace Tandem.Host;

internal sealed record ActionRequest(IReadOnlyList<string>? Fragments = null)
{
    public JsonElement Params { get; init; }
}
