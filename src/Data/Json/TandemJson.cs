using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>How Tandem reads and writes JSON, whatever the host app has configured for its own routes.</summary>
internal static class TandemJson
{
    // Room for a reply's envelope around the deepest document.
    private const int MaxDepth = Limits.MaxNesting + 16;

    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = new MinimalJsonEncoder(),
        MaxDepth = MaxDepth,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters =
        {
            new DurationConverter(),
            new InstantConverter(),
            new EnumNameConverterFactory(),
            new WholeNumberConverter(),
        },
    };

    public static readonly JsonElement EmptyObject = JsonElement.Parse("{}");

    private static readonly JsonDocumentOptions DocumentOptions = new() { MaxDepth = MaxDepth };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <summary>Reads JSON that Tandem stored. Input from outside goes through <see cref="JsonBinder"/>.</summary>
    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static JsonElement ParseElement(string json) => JsonElement.Parse(json, DocumentOptions);

    public static JsonElement ToElement<T>(T value) => JsonSerializer.SerializeToElement(value, Options);

    public static JsonNode? ParseNode(string json) => JsonNode.Parse(json, documentOptions: DocumentOptions);

    public static JsonNode? ParseNode(ReadOnlySpan<byte> json) =>
        JsonNode.Parse(json, documentOptions: DocumentOptions);

    public static JsonNode? ParseNode(JsonElement element) =>
        element.ValueKind == JsonValueKind.Undefined ? null : ParseNode(element.GetRawText());

    /// <summary>The element on one line, with its numbers as they were written. An absent one is <c>null</c>.</summary>
    public static string Compact(JsonElement element) =>
        element.ValueKind == JsonValueKind.Undefined ? "null" : Write(element);

    /// <summary>A kind of value as a message names it.</summary>
    public static string Describe(JsonValueKind kind) =>
        kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "an array",
            JsonValueKind.String => "a string",
            JsonValueKind.Number => "a number",
            JsonValueKind.True or JsonValueKind.False => "a boolean",
            _ => "null",
        };
}
