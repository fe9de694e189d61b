using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Tandem.Host;

/// <summary>The JSON Schemas of actions' parameters, for the list of components and for the OpenAPI document.</summary>
internal static class ComponentSchemas
{
    private const string ActionRoute = "/api/components/{id}/actions/{action}";

    private static readonly ConditionalWeakTable<ValueJson, JsonSerializerOptions> StrictOptions = [];
    private static readonly JsonSchemaExporterOptions Exporting = new()
    {
        TreatNullObliviousAsNonNullable = true,
        TransformSchemaNode = TransformSchema,
    };

    public static JsonObject Of(ComponentMethod method) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                method.Inputs.Select(input => KeyValuePair.Create(input.Name, (JsonNode?)Of(input, method.Values)))
            ),
            ["required"] = new JsonArray([
                .. method.Inputs.Where(input => input.IsRequired).Select(input => (JsonNode)input.Name),
            ]),
            ["additionalProperties"] = false,
        };

    /// <summary>Gives each action a path of its own beside the general one.</summary>
    public static Task AddToAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var (route, item) = document.Paths.FirstOrDefault(path =>
            path.Key.EndsWith(ActionRoute, StringComparison.Ordinal)
        );
        foreach (
            var component in item is null ? [] : context.ApplicationServices.GetRequiredService<ComponentCatalog>().All
        )
        {
            foreach (var action in component.Actions.Values)
            {
                var general = item!.Operations![HttpMethod.Post];
                var body = new JsonObject
                {
                    ["type"] = "object",
                    ["properties"] = new JsonObject
                    {
                        ["params"] = Of(action.Method!),
                        ["fragments"] = JsonNode.Parse("""{"type": "array", "items": {"type": "string"}}"""),
                    },
                };
                var schema = Microsoft.OpenApi.Reader.OpenApiModelFactory.Parse<OpenApiSchema>(
                    body.ToJsonString(),
                    OpenApiSpecVersion.OpenApi3_1,
                    document,
                    out _,
                    "json"
                );
                var operation = new OpenApiOperation
                {
                    Summary = $"{component.Name}: {action.Name}",
                    Tags = general.Tags,
                    Responses = general.Responses,
                    Security = general.Security,
                    Parameters =
                    [
                        Text("instance", ParameterLocation.Path, true),
                        Text(Idempotency.Header, ParameterLocation.Header, action.Idempotent is not null),
                    ],
                    RequestBody = new OpenApiRequestBody
                    {
                        Content = new Dictionary<string, OpenApiMediaType>
                        {
                            ["application/json"] = new() { Schema = schema },
                        },
                    },
                };
                document.Paths[
                    $"{route[..^ActionRoute.Length]}/api/components/{component.Name}:{{instance}}/actions/{action.Name}"
                ] = new OpenApiPathItem { Operations = new() { [HttpMethod.Post] = operation } };
            }
        }

        return Task.CompletedTask;

        static OpenApiParameter Text(string name, ParameterLocation place, bool isRequired) =>
            new()
            {
                Name = name,
                In = place,
                Required = isRequired,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            };
    }

    private static JsonSerializerOptions CreateStrictOptions(ValueJson values) =>
        new(ValueJson.Extend(values.Input, RemoveClosedMembers)) { NumberHandling = JsonNumberHandling.Strict };

    private static void RemoveClosedMembers(JsonTypeInfo contract)
    {
        foreach (var member in contract.Properties.Where(ValueContracts.IsClosed).ToList())
        {
            contract.Properties.Remove(member);
        }
    }

    private static JsonObject Of(Input input, ValueJson values)
    {
        var strict = StrictOptions.GetValue(values, CreateStrictOptions);
        var schema =
            input.Type == typeof(Upload)
                ? new() { ["type"] = "string", ["description"] = "The id or URL of a finished upload." }
                : strict.GetJsonSchemaAsNode(input.Type, Exporting) as JsonObject ?? [];
        var limits = input.Rules.SelectMany(
            IEnumerable<(string, object?)> (rule) =>
                rule switch
                {
                    RangeAttribute { Minimum: not string } range =>
                    [
                        ("minimum", range.Minimum),
                        ("maximum", range.Maximum),
                    ],
                    StringLengthAttribute length =>
                    [
                        ("minLength", length.MinimumLength),
                        ("maxLength", length.MaximumLength),
                    ],
                    MaxLengthAttribute length =>
                    [
                        (input.Type == typeof(string) ? "maxLength" : "maxItems", length.Length),
                    ],
                    _ => [],
                }
        );
        foreach (
            var (name, value) in limits
                .Append(("default", input.IsRequired ? null : input.Default))
                .Where(limit => limit.Item2 is not null)
        )
        {
            schema[name] = JsonSerializer.SerializeToNode(value, values.Stored);
        }

        return schema;
    }

    // Only the app knows what its converter reads, so any JSON is allowed there.
    private static JsonNode TransformSchema(JsonSchemaExporterContext context, JsonNode schema)
    {
        var type = Nullable.GetUnderlyingType(context.TypeInfo.Type) ?? context.TypeInfo.Type;
        var isConverted = context.TypeInfo.Options.Converters.OfType<AppConverters>().Any(app => app.CanConvert(type));
        return isConverted ? new JsonObject() : Complete(type, schema);
    }

    // The exporter knows nothing of what Tandem's own converters read. A reference would point nowhere once the schema is embedded.
    private static JsonNode Complete(Type type, JsonNode schema) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            { IsEnum: true } words when !words.IsDefined(typeof(FlagsAttribute), inherit: false) => new JsonObject
            {
                ["enum"] = new JsonArray([.. Words.All(words).Select(word => (JsonNode)word)]),
            },
            var plain when plain == typeof(int) || plain == typeof(System.Numerics.BigInteger) => new JsonObject
            {
                ["type"] = "integer",
            },
            var plain when plain == typeof(TimeSpan) || plain == typeof(DateTimeOffset) => new JsonObject
            {
                ["type"] = "string",
            },
            _ => schema is JsonObject members && members.ContainsKey("$ref") ? new JsonObject() : schema,
        };
}
