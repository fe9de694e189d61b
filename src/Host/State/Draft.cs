using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A document that may not exist, in which case its value is its rule's initial one. One that exists may be JSON's <c>null</c>.</summary>
internal readonly record struct Draft(bool Exists, JsonNode? Value)
{
    public static Draft Of(JsonNode? value) => new(true, value);
}
