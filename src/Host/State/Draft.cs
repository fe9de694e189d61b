using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A document while a write is changing it.</summary>
/// <param name="Exists">False if the document is missing, or the write deletes it.</param>
/// <param name="Value">
/// For a missing document, its rule's initial value. For one that exists, null is JSON's <c>null</c>.
/// </param>
internal readonly record struct Draft(bool Exists, JsonNode? Value)
{
    public static Draft Deleted => default;

    public static Draft Of(JsonNode? value) => new(Exists: true, value);

    public static Draft Missing(JsonNode? initial) => new(Exists: false, initial);
}
