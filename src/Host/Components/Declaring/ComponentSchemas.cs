using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Tandem.Host;

/// <summary>The JSON Schemas of actions' parameters, for the list of components and for the OpenAPI document.</summary>
internal static class ComponentSchemas
{
    private const string GeneralActionRoute = "/api/components/{id}/actions/{action}";

    private static readonly ConditionalWeakTable<ValueJson, JsonSerializerOptions> StrictOptions = [];
    private static readonly JsonSchemaExporterOptions ExporterOptions = new()
    {
        TreatNullObliviousAsNonNullable = true,
        TransformSchemaNode = TransformSchema,
    };

    /// <summary>The schema of the object that holds a method's arguments.</summary>
    public static JsonObject SchemaOf(ComponentMethod method)
    {
        var properties = new JsonObject();
        var required = new JsonArray();
        foreach (var parameter in method.Parameters)
        {
            properties.Add(parameter.Name, SchemaOf(parameter, method.Values));
            if (parameter.IsRequired)
            {
                required.Add((JsonNode)parameter.Name);
            }
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = required,
            ["additionalProperties"] = false,
        };
    }

    /// <summary>Gives each action a path of its own in the OpenAPI document, beside the general one.</summary>
    public static Task AddToAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var (generalPath, generalItem) = document.Paths.FirstOrDefault(path =>
            path.Key.EndsWith(GeneralActionRoute, StringComparison.Ordinal)
        );
        if (generalItem is null)
        {
            return Task.CompletedTask;
        }

        var prefix = generalPath[..^GeneralActionRoute.Length];
        foreach (var component in context.ApplicationServices.GetRequiredService<ComponentCatalog>().AppComponents)
        {
            foreach (var action in component.Actions.Values)
            {
                var operation = OperationOf(component, action, generalItem.Operations![HttpMethod.Post], document);
                var path = $"{prefix}/api/components/{component.Name}:{{instance}}/actions/{action.Name}";
                document.Paths[path] = new OpenApiPathItem { Operations = new() { [HttpMethod.Post] = operation } };
            }
        }

        return Task.CompletedTask;
    }

    private static OpenApiOperation OperationOf(
        ComponentDefinition component,
        ActionDefinition action,
        OpenApiOperation general,
        OpenApiDocument document
    ) =>
        new()
        {
            Summary = $"{component.Name}: {action.Name}",
            Tags = general.Tags,
            Responses = general.Responses,
            Security = general.Security,
            Parameters =
            [
                StringParameter("instance", ParameterLocation.Path, isRequired: true),
                StringParameter(Idempotency.Header, ParameterLocation.Header, isRequired: action.IsIdempotent),
            ],
            RequestBody = RequestBodyOf(action, document),
        };

    private static OpenApiParameter StringParameter(string name, ParameterLocation location, bool isRequired) =>
        new()
        {
            Name = name,
            In = location,
            Required = isRequired,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };

    private static OpenApiRequestBody RequestBodyOf(ActionDefinition action, OpenApiDocument document)
    {
        var body = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject
            {
                ["params"] = SchemaOf(action.Method!),
                ["fragments"] = JsonNode.Parse("""{"type": "array", "items": {"type": "string"}}"""),
            },
        };
        var json = body.ToJsonString();
        var schema = OpenApiModelFactory.Parse<OpenApiSchema>(
            json,
            OpenApiSpecVersion.OpenApi3_1,
            document,
            out _,
            "json"
        );
        return new OpenApiRequestBody
        {
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = schema } },
        };
    }

    private static JsonObject SchemaOf(CallerParameter parameter, ValueJson values)
    {
        var schema = TypeSchemaOf(parameter, values);
        foreach (var rule in parameter.Rules)
        {
            switch (rule)
            {
                case RangeAttribute range when range.Minimum is not string:
                    SetKeyword("minimum", range.Minimum);
                    SetKeyword("maximum", range.Maximum);
                    break;
                case StringLengthAttribute length:
                    SetKeyword("minLength", length.MinimumLength);
                    SetKeyword("maxLength", length.MaximumLength);
                    break;
                case MaxLengthAttribute length:
                    SetKeyword(parameter.Type == typeof(string) ? "maxLength" : "maxItems", length.Length);
                    break;
            }
        }

        if (!parameter.IsRequired)
        {
            SetKeyword("default", parameter.Default);
        }

        return schema;

        void SetKeyword(string keyword, object? value)
        {
            if (value is not null)
            {
                schema[keyword] = JsonSerializer.SerializeToNode(value, values.Stored);
            }
        }
    }

    private static JsonObject TypeSchemaOf(CallerParameter parameter, ValueJson values)
    {
        if (parameter.IsUpload)
        {
            return new JsonObject { ["type"] = "string", ["description"] = "The id or URL of a finished upload." };
        }

        // The exporter gives "true", not an object, for a type that can be anything.
        var options = StrictOptions.GetValue(values, CreateStrictOptions);
        return options.GetJsonSchemaAsNode(parameter.Type, ExporterOptions) as JsonObject ?? [];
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

    /// <summary>
    /// Corrects the exporter, which cannot see what a converter reads. An empty schema allows any JSON.
    /// </summary>
    private static JsonNode TransformSchema(JsonSchemaExporterContext context, JsonNode schema)
    {
        var type = Nullable.GetUnderlyingType(context.TypeInfo.Type) ?? context.TypeInfo.Type;

        // Only the app knows what its own converter reads.
        if (context.TypeInfo.Options.Converters.OfType<AppConverters>().Any(converters => converters.CanConvert(type)))
        {
            return new JsonObject();
        }

        if (type.IsEnum && !type.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            return new JsonObject { ["enum"] = new JsonArray([.. EnumNames.All(type).Select(word => (JsonNode)word)]) };
        }

        if (type == typeof(int) || type == typeof(BigInteger))
        {
            return new JsonObject { ["type"] = "integer" };
        }

        if (type == typeof(TimeSpan) || type == typeof(DateTimeOffset))
        {
            return new JsonObject { ["type"] = "string" };
        }

        // A reference would point nowhere once the schema is embedded in another.
        if (schema is JsonObject members && members.ContainsKey("$ref"))
        {
            return new JsonObject();
        }

        return schema;
    }
}
