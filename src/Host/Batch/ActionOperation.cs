using System.Text.Json;

namespace Tandem.Host;

/// <summary>A component's action or, with <see cref="Patch"/> instead of a name, a patch.</summary>
internal sealed record ActionOperation(
    string Component,
    string? Name = null,
    long? IfVersion = null,
    IReadOnlyList<string>? Fragments = null
)
{
    public JsonElement Params { get; init; }

    public JsonElement Patch { get; init; }
}
