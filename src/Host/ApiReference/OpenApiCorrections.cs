using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;

namespace Tandem.Host;

/// <summary>Corrects the finished OpenAPI document, where only the whole of it shows what is needed.</summary>
/// <remarks>
/// The generator describes a type as it can be read: most members may be missing, and a number may be a string. That is
/// true of a request, whose schema is inline. The schemas under <c>components</c> are those of replies, and say exactly
/// what Tandem writes.
/// </remarks>
internal static partial class OpenApiCorrections
{
    // Carries what NoteHowItIsWritten knows about a type to the finished document, from which it is then removed.
    private const string Note = "x-tandem-written";

    private static readonly JsonSerializerOptions Indented = new(TandemJson.Options) { WriteIndented = true };

    /// <summary>Notes whether each member of one of Tandem's types can be null, is always written, and is a string.</summary>
    public static void NoteHowItIsWritten(OpenApiSchema schema, JsonTypeInfo contract)
    {
        if (contract.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        var members = new JsonObject();
        foreach (var property in contract.Properties)
        {
            var isAlways = (property.AttributeProvider as MemberInfo)?.IsDefined(typeof(JsonIgnoreAttribute)) != true;
            var isString = property.NumberHandling?.HasFlag(JsonNumberHandling.WriteAsString) == true;
            members[property.Name] = new JsonObject
            {
                ["always"] = isAlways,
                ["string"] = isString,
                ["nullable"] = property.IsGetNullable,
            };
        }

        schema.AddExtension(Note, new JsonNodeExtension(members));
    }

    /// <param name="json">The generator's document.</param>
    /// <param name="prefix">What Tandem's paths begin with.</param>
    public static string Apply(string json, string prefix)
    {
        var document = TandemJson.ParseNode(json)!.AsObject();
        var schemas = document["components"]?["schemas"]?.AsObject() ?? [];
        foreach (var schema in ObjectsIn(schemas).ToList())
        {
            DescribeAsWritten(schema);
        }

        foreach (var schema in ObjectsIn(document).ToList())
        {
            AllowNullInMembers(schema);
            schema.Remove(Note);
            CorrectEnum(schema);
            AllowAnyMembers(schema);
            RemoveAmbiguousNull(schema, schemas);
        }

        NameOperations(document["paths"]?.AsObject() ?? [], prefix);
        return document.ToJsonString(Indented);
    }

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => ObjectsIn(member.Value)).Prepend(members),
            JsonArray items => items.SelectMany(ObjectsIn),
            _ => [],
        };

    private static void DescribeAsWritten(JsonObject schema)
    {
        if (schema[Note] is not JsonObject notes || schema["properties"] is not JsonObject properties)
        {
            return;
        }

        var required = schema["required"]?.AsArray().GetValues<string>().ToList() ?? [];
        foreach (var (name, property) in properties.Where(property => notes.ContainsKey(property.Key)))
        {
            if ((bool)notes[name]!["always"]! && !required.Contains(name))
            {
                required.Add(name);
            }

            // A member that is left out when it is null is never null in a reply.
            var isNullable = (bool)notes[name]!["nullable"]! && (bool)notes[name]!["always"]!;
            notes[name]!["nullable"] = isNullable;
            if (!isNullable && property is JsonObject member && TypesOf(member) is [_, _, ..] types)
            {
                SetTypes(member, [.. types.Except(["null"])]);
            }

            foreach (var part in ObjectsIn(property).ToList())
            {
                NarrowNumber(part, isString: (bool)notes[name]!["string"]!);
            }
        }

        schema["required"] = JsonSerializer.SerializeToNode(required);
    }

    private static void NarrowNumber(JsonObject schema, bool isString)
    {
        var types = TypesOf(schema);
        if (!types.Contains("string") || !types.Exists(type => type is "integer" or "number"))
        {
            return;
        }

        types.RemoveAll(type => type != "null" && (type == "string") != isString);
        SetTypes(schema, types);
        if (!isString)
        {
            schema.Remove("pattern");
        }
    }

    // The generator forgets the null of a member that is an object or an enum, unless it has a setter and a reference.
    private static void AllowNullInMembers(JsonObject schema)
    {
        if (schema[Note] is not JsonObject notes || schema["properties"] is not JsonObject properties)
        {
            return;
        }

        foreach (
            var member in properties
                .Where(property => (bool?)notes[property.Key]?["nullable"] == true)
                .Select(property => property.Value)
                .OfType<JsonObject>()
        )
        {
            if (member["$ref"]?.ToString() is { } reference)
            {
                member.Remove("$ref");
                member["oneOf"] = new JsonArray(
                    new JsonObject { ["type"] = "null" },
                    new JsonObject { ["$ref"] = reference }
                );
            }
            else if (TypesOf(member) is [_, ..] types && !types.Contains("null"))
            {
                SetTypes(member, ["null", .. types]);
            }
        }
    }

    // The generator gives a default by its number. And a value must be in the enum even if the type allows null.
    private static void CorrectEnum(JsonObject schema)
    {
        if (schema["enum"] is not JsonArray values || !TypesOf(schema).Contains("string"))
        {
            return;
        }

        if (schema["default"]?.GetValueKind() == JsonValueKind.Number)
        {
            schema["default"] = values[(int)schema["default"]!]!.DeepClone();
        }

        if (TypesOf(schema).Contains("null") && !values.Contains(null))
        {
            values.Add(null);
        }
    }

    // It means the same without this, but client generators then make a type that can have no members.
    private static void AllowAnyMembers(JsonObject schema)
    {
        if (
            TypesOf(schema).Contains("object")
            && !schema.ContainsKey("properties")
            && !schema.ContainsKey("additionalProperties")
        )
        {
            schema["additionalProperties"] = new JsonObject();
        }
    }

    private static List<string> TypesOf(JsonObject schema) =>
        schema["type"] switch
        {
            JsonArray several => [.. several.Select(type => type!.ToString())],
            JsonValue one => [one.ToString()],
            _ => [],
        };

    private static void SetTypes(JsonObject schema, List<string> types) =>
        schema["type"] = types is [var only] ? only : JsonSerializer.SerializeToNode(types);

    // "Null or X" fails oneOf for a null if X allows null too, as any JSON does.
    private static void RemoveAmbiguousNull(JsonObject schema, JsonObject schemas)
    {
        if (
            schema["oneOf"] is not JsonArray { Count: 2 } choices
            || choices[1]?["$ref"]?.ToString() is not { } reference
        )
        {
            return;
        }

        var target = schemas[reference.Split('/')[^1]];
        var allowsNull = target?["type"] is JsonArray types
            ? types.GetValues<string>().Contains("null")
            : target?["type"] is null && target?["enum"] is null;
        if (choices[0]?["type"]?.ToString() == "null" && allowsNull)
        {
            schema.Remove("oneOf");
            schema["$ref"] = reference;
        }
    }

    // GET /api/jobs/{id} becomes getJobsById. A name that the app has given stays.
    private static void NameOperations(JsonObject paths, string prefix)
    {
        var operations = paths
            .SelectMany(path =>
                path.Value!.AsObject()
                    .Select(operation => (Path: path.Key, Method: operation.Key, Body: operation.Value as JsonObject))
            )
            .Where(operation => operation.Body?.ContainsKey("responses") == true)
            .ToList();
        var taken = operations
            .Select(operation => operation.Body!["operationId"]?.ToString())
            .OfType<string>()
            .ToHashSet();
        foreach (var (path, method, body) in operations.Where(operation => !operation.Body!.ContainsKey("operationId")))
        {
            var ownPath = path.StartsWith($"{prefix}/api/", StringComparison.Ordinal)
                ? path[$"{prefix}/api".Length..]
                : path;
            var words = Word().Matches(ownPath.Replace("{", "/by/", StringComparison.Ordinal));
            var name =
                method + string.Concat(words.Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..]));
            var unique = name;
            for (var number = 2; !taken.Add(unique); number++)
            {
                unique = name + Numbers.Format(number);
            }

            body!["operationId"] = unique;
        }
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}
