using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Tandem.Tests;

/// <summary>
/// Holds what the tests' client exchanges with Tandem's REST routes against the OpenAPI document: each reply, and each
/// request that succeeds.
/// </summary>
internal static class OpenApiContract
{
    // Larger bodies are those of the tests of limits, and would take seconds.
    private const int MaxBodyLength = 100_000;

    private static readonly JsonNode Document = JsonNode.Parse(
        File.ReadAllText(Repository.PathOf("tests/Host/ApiReference/openapi.json"))
    )!;
    private static readonly (Regex Path, string Method, JsonNode Operation)[] Operations = [.. ListOperations()];
    private static readonly ConcurrentDictionary<JsonNode, Lazy<JsonSchema>> Schemas = new(
        ReferenceEqualityComparer.Instance
    );
    private static readonly ConcurrentDictionary<(JsonNode Schema, int Body), bool> Passed = new();
    private static readonly AsyncLocal<bool> IsLenient = new();

    /// <summary>For a test that sends what Tandem takes although the document does not promise it, such as odd spellings.</summary>
    public static void AllowUndocumentedInput() => IsLenient.Value = true;

    /// <summary>Returns how the exchange breaks the document, or null.</summary>
    public static string? FindBreach(string method, string target, byte[]? sent, string? sentType, ApiResponse reply)
    {
        // Only Tandem's own routes set this header. An app may have taken over the same path.
        var path = target.Split('?')[0];
        var operation = Array.Find(Operations, one => one.Method == method && one.Path.IsMatch(path)).Operation;
        if (
            operation is null
            || (reply.Header("Referrer-Policy") is null && !path.StartsWith("/health", StringComparison.Ordinal))
        )
        {
            return null;
        }

        var breach = FindBreachInReply(operation, reply);
        if (breach is null && reply.Status < 300 && !IsLenient.Value)
        {
            breach = FindBreachInRequest(operation, sent, sentType);
        }

        return breach is null ? null : $"{operation["operationId"]}: {breach}";
    }

    private static string? FindBreachInReply(JsonNode operation, ApiResponse reply)
    {
        var mediaType = reply.Header("Content-Type")?.Split(';')[0];
        var isProblem = mediaType == "application/problem+json";
        if (operation["responses"]![isProblem ? "default" : $"{reply.Status}"] is not { } response)
        {
            return mediaType == "text/html" ? null : $"the status {reply.Status} is not listed";
        }

        if (reply.Text == "" || mediaType?.EndsWith("json", StringComparison.Ordinal) != true)
        {
            return null;
        }

        return response["content"]?[mediaType]?["schema"] is { } schema
            ? FindErrors(schema, reply.Text, "reply")
            : $"the reply's {mediaType} is not listed";
    }

    // Any other content type, and a body that is compressed or in another encoding, is input that Tandem only tolerates.
    private static string? FindBreachInRequest(JsonNode operation, byte[]? sent, string? sentType)
    {
        if (operation["requestBody"] is not { } body)
        {
            return null;
        }

        if (sent is null or [])
        {
            return (bool?)body["required"] == true ? "the request lacks its body" : null;
        }

        if (sentType?.EndsWith("json", StringComparison.Ordinal) != true)
        {
            return null;
        }

        return body["content"]![sentType]?["schema"] is { } schema
            ? FindErrors(schema, Encoding.UTF8.GetString(sent), "request")
            : $"the request's {sentType} is not listed";
    }

    private static string? FindErrors(JsonNode schemaNode, string text, string what)
    {
        var key = (schemaNode, text.GetHashCode(StringComparison.Ordinal));
        if (text.Length > MaxBodyLength || Passed.ContainsKey(key))
        {
            return null;
        }

        JsonNode? json;
        try
        {
            json = TandemJson.ParseNode(text);
        }
        catch (JsonException) when (what == "request")
        {
            return null;
        }

        var schema = Schemas.GetOrAdd(schemaNode, node => new Lazy<JsonSchema>(() => Compile(node))).Value;
        lock (schema)
        {
            if (schema.Evaluate(json).IsValid)
            {
                Passed[key] = true;
                return null;
            }

            var details = schema.Evaluate(json, new EvaluationOptions { OutputFormat = OutputFormat.List }).Details;
            var errors = details
                .Where(detail => detail.HasErrors)
                .Select(detail => $"{detail.InstanceLocation} {detail.Errors!.Values.First()}");
            return $"the {what} breaks its schema: {string.Join("; ", errors.Distinct().Take(5))}";
        }
    }

    private static JsonSchema Compile(JsonNode schema)
    {
        var whole = new JsonObject
        {
            ["allOf"] = new JsonArray(schema.DeepClone()),
            ["$defs"] = Document["components"]!["schemas"]!.DeepClone(),
        };
        return JsonSchema.FromText(
            whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
        );
    }

    // A literal path comes before one with a parameter, as /api/polls/stats does before /api/polls/{id}.
    private static IEnumerable<(Regex, string, JsonNode)> ListOperations()
    {
        foreach (
            var (path, operations) in Document["paths"]!
                .AsObject()
                .OrderBy(path => path.Key.Count(character => character == '{'))
        )
        {
            var pattern = new Regex($"^{Regex.Replace(path, @"\{\w+\}", "[^/]+")}/?$");
            foreach (var (method, operation) in operations!.AsObject())
            {
                yield return (pattern, method.ToUpperInvariant(), operation!);
            }
        }
    }
}
