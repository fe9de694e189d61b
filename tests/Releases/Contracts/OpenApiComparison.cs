namespace Tandem.Tests;

/// <summary>
/// Finds the changes to an OpenAPI document that break a client of the released one. It compares schemas by their
/// content, so their names may change.
/// </summary>
internal sealed class OpenApiComparison
{
    private static readonly string[] LowerBounds = ["minimum", "exclusiveMinimum", "minLength", "minItems"];
    private static readonly string[] UpperBounds = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"];

    private readonly List<string> _breaks = [];

    // The schemas on the way to the current one, by which a schema that contains itself is compared once.
    private readonly HashSet<(JsonNode Before, JsonNode After)> _enclosing = [];

    private enum Direction
    {
        Request,
        Reply,
    }

    public static IReadOnlyList<string> FindBreaks(JsonNode released, JsonNode current)
    {
        var comparison = new OpenApiComparison();
        foreach (var (path, operations) in Members(released["paths"]))
        {
            foreach (var (method, before) in Members(operations))
            {
                var after = current["paths"]?[path]?[method];
                comparison.CompareOperation($"{method.ToUpperInvariant()} {path}", before!, after);
            }
        }

        return comparison._breaks;
    }

    private void CompareOperation(string where, JsonNode before, JsonNode? after)
    {
        if (after is null)
        {
            Report(where, "was removed");
            return;
        }

        // An empty requirement stands for a caller without credentials.
        var admitted = before["security"] ?? new JsonArray(new JsonObject());
        if (after["security"] is not null && !IsSubset(admitted, after["security"]))
        {
            Report(where, "needs other credentials");
        }

        CompareParameters(where, before, after);
        CompareRequired($"{where} body", before["requestBody"], after["requestBody"]);
        CompareContent($"{where} body", before["requestBody"], after["requestBody"], Direction.Request);
        foreach (var (status, reply) in Members(before["responses"]))
        {
            var currentReply = after["responses"]?[status];
            if (currentReply is null)
            {
                Report($"{where} reply {status}", "was removed");
                continue;
            }

            CompareContent($"{where} reply {status}", reply, currentReply, Direction.Reply);
        }
    }

    private void CompareParameters(string where, JsonNode released, JsonNode current)
    {
        var before = ParametersOf(released);
        var after = ParametersOf(current);
        foreach (var (name, parameter) in before)
        {
            var currentSchema = after.GetValueOrDefault(name)?["schema"];
            CompareSchema($"{where} {name}", parameter["schema"], currentSchema, Direction.Request);
        }

        foreach (var (name, parameter) in after)
        {
            CompareRequired($"{where} {name}", before.GetValueOrDefault(name), parameter);
        }
    }

    private void CompareRequired(string where, JsonNode? before, JsonNode? after)
    {
        if ((bool?)after?["required"] == true && (bool?)before?["required"] != true)
        {
            Report(where, "became required");
        }
    }

    private void CompareContent(string where, JsonNode? before, JsonNode? after, Direction direction)
    {
        foreach (var (mediaType, content) in Members(before?["content"]))
        {
            var currentContent = after?["content"]?[mediaType];
            if (currentContent is null)
            {
                Report($"{where} {mediaType}", "was removed");
                continue;
            }

            CompareSchema(where, content!["schema"], currentContent["schema"], direction);
        }
    }

    private void CompareSchema(string where, JsonNode? released, JsonNode? current, Direction direction)
    {
        if (released is null)
        {
            return;
        }

        if (current is null)
        {
            Report(where, "was removed");
            return;
        }

        var before = OpenApiSchema.Read(released);
        var after = OpenApiSchema.Read(current);
        CompareTypes(where, before, after, direction);
        if (!_enclosing.Add((before.Keywords, after.Keywords)))
        {
            return;
        }

        CompareValues(where, before.Keywords, after.Keywords, direction);
        CompareMembers(where, before.Keywords, after.Keywords, direction);
        CompareSchema($"{where}[]", before.Keywords["items"], after.Keywords["items"], direction);
        var values = before.Keywords["additionalProperties"] as JsonObject;
        CompareSchema($"{where}.*", values, after.Keywords["additionalProperties"] as JsonObject, direction);
        _enclosing.Remove((before.Keywords, after.Keywords));
    }

    // The server must take all that it took, and send nothing that it did not send.
    private void CompareTypes(string where, OpenApiSchema before, OpenApiSchema after, Direction direction)
    {
        var isCompatible =
            direction == Direction.Request
                ? before.Types.IsSubsetOf(after.Types)
                : after.Types.IsSubsetOf(before.Types);
        if (!isCompatible)
        {
            Report(where, $"changed its type from {before} to {after}");
        }
    }

    private void CompareValues(string where, JsonObject before, JsonObject after, Direction direction)
    {
        if (after["enum"] is not null && !IsSubset(before["enum"], after["enum"]))
        {
            Report(where, "lost an enum value");
        }

        if (before["format"] is not null && !JsonNode.DeepEquals(before["format"], after["format"]))
        {
            Report(where, "changed its format");
        }

        if (direction == Direction.Reply)
        {
            return;
        }

        if (before["default"] is not null && !JsonNode.DeepEquals(before["default"], after["default"]))
        {
            Report(where, "changed its default");
        }

        if (AcceptsLess(before, after))
        {
            Report(where, "accepts fewer values");
        }
    }

    private void CompareMembers(string where, JsonObject before, JsonObject after, Direction direction)
    {
        foreach (var (name, member) in Members(before["properties"]))
        {
            CompareSchema($"{where}.{name}", member, after["properties"]?[name], direction);
        }

        var wasRequired = Items(before["required"]).Select(name => name.ToString());
        var isRequired = Items(after["required"]).Select(name => name.ToString());
        var changed = direction == Direction.Request ? isRequired.Except(wasRequired) : wasRequired.Except(isRequired);
        foreach (var name in changed)
        {
            Report($"{where}.{name}", direction == Direction.Request ? "became required" : "became optional");
        }
    }

    private void Report(string where, string change) => _breaks.Add($"{where} {change}");

    private static bool AcceptsLess(JsonObject before, JsonObject after)
    {
        bool IsNew(string keyword) => after[keyword] is not null && before[keyword] is null;
        bool Rose(string keyword) => (double?)after[keyword] > (double?)before[keyword];
        bool Fell(string keyword) => (double?)after[keyword] < (double?)before[keyword];

        var hasOtherPattern = after["pattern"] is not null && !JsonNode.DeepEquals(before["pattern"], after["pattern"]);
        return hasOtherPattern
            || IsNew("enum")
            || IsNew("format")
            || LowerBounds.Any(bound => IsNew(bound) || Rose(bound))
            || UpperBounds.Any(bound => IsNew(bound) || Fell(bound));
    }

    private static Dictionary<string, JsonNode> ParametersOf(JsonNode operation) =>
        Items(operation["parameters"]).ToDictionary(parameter => $"{parameter["in"]} {parameter["name"]}");

    private static bool IsSubset(JsonNode? part, JsonNode? whole) =>
        Items(part).All(item => Items(whole).Any(other => JsonNode.DeepEquals(item, other)));

    private static JsonObject Members(JsonNode? node) => node?.AsObject() ?? [];

    private static IEnumerable<JsonNode> Items(JsonNode? node) => node?.AsArray().OfType<JsonNode>() ?? [];
}
