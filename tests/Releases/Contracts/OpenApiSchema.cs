namespace Tandem.Tests;

/// <summary>A schema with its reference followed, and with "this or null" folded into its types.</summary>
internal sealed record OpenApiSchema(JsonObject Keywords, HashSet<string> Types)
{
    private static readonly string[] AllTypes = ["array", "boolean", "integer", "null", "number", "object", "string"];

    public static OpenApiSchema Read(JsonNode node)
    {
        var keywords = node.AsObject();
        if (keywords["$ref"] is { } reference)
        {
            var name = reference.ToString().Split('/')[^1];
            return Read(node.Root["components"]!["schemas"]![name]!);
        }

        if (keywords["oneOf"] is JsonArray { Count: 2 } choices && choices[0]!["type"]?.ToString() == "null")
        {
            var schema = Read(choices[1]!);
            schema.Types.Add("null");
            return schema;
        }

        // Passing over these would let any change inside them through.
        if (keywords.ContainsKey("oneOf") || keywords.ContainsKey("anyOf") || keywords.ContainsKey("allOf"))
        {
            throw new NotSupportedException($"Teach the comparison to read the union at {node.GetPath()}.");
        }

        return new(keywords, TypesOf(keywords));
    }

    public override string ToString() => string.Join('|', Types.Order());

    private static HashSet<string> TypesOf(JsonObject keywords)
    {
        HashSet<string> types = keywords["type"] switch
        {
            null => [.. AllTypes],
            JsonArray several => [.. several.Select(type => type!.ToString())],
            var one => [one.ToString()],
        };
        if (types.Contains("number"))
        {
            types.Add("integer");
        }

        return types;
    }
}
