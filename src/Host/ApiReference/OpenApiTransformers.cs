using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Tandem.Host;

/// <summary>Adds to the OpenAPI document what ASP.NET Core cannot see, because the request pipeline does it.</summary>
internal static class OpenApiTransformers
{
    private const string Bearer = "bearer";

    public static Task DescribeDocumentAsync(OpenApiDocument document)
    {
        document.Info.Title = document.Info.Title?.Replace("Tandem.Host", "Tandem", StringComparison.Ordinal);
        var scheme = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = Bearer,
            Description = "An API key or a JWT.",
        };
        document.AddComponent<IOpenApiSecurityScheme>(Bearer, scheme);
        return Task.CompletedTask;
    }

    public static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<PipelineRoute>().FirstOrDefault() is not { } route)
        {
            return;
        }

        var method = context.Description.HttpMethod ?? "";
        if (metadata.OfType<BodyType>().LastOrDefault() is { } body)
        {
            var schema = await context.GetOrCreateSchemaAsync(body.Type, parameterDescription: null, cancellationToken);
            if (body.AllowsArray)
            {
                schema.Type |= JsonSchemaType.Array;
                schema.Items = await context.GetOrCreateSchemaAsync(
                    body.Type,
                    parameterDescription: null,
                    cancellationToken
                );
            }

            operation.RequestBody = new OpenApiRequestBody
            {
                // A POST without a body counts as {}.
                Required =
                    !HttpMethods.IsPost(method) || body.Type == typeof(JsonElement) || schema.Required?.Count > 0,
                Content = Content("application/json", schema),
            };
            foreach (var mediaType in metadata.OfType<PatchTypes>().SelectMany(types => types.MediaTypes))
            {
                operation.RequestBody.Content![mediaType] = new OpenApiMediaType { Schema = schema };
            }
        }

        DescribeHeaders(operation, method, route, metadata);
        if (!route.IsOpen)
        {
            var bearer = new OpenApiSecuritySchemeReference(Bearer, context.Document);
            operation.Security = [new OpenApiSecurityRequirement { [bearer] = [] }];
            operation.Description ??= DescribePermissions(route);
        }

        var problem = await context.GetOrCreateSchemaAsync(
            typeof(Problem),
            parameterDescription: null,
            cancellationToken
        );
        AddProblemResponse(operation, context.Document!, problem);
    }

    /// <summary>Schemas are made from the app's JSON options, which do not know how Tandem writes durations and enums.</summary>
    public static Task DescribeSchemaAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        var nullIfAllowed = (schema.Type ?? 0) & JsonSchemaType.Null;
        if (
            type.IsEnum
            && (TypeNames.IsTandemType(type) || TypeNames.IsTandemType(context.JsonPropertyInfo?.DeclaringType))
        )
        {
            schema.Type = JsonSchemaType.String | nullIfAllowed;
            schema.Enum = [.. EnumNames.All(type).Select(word => (JsonNode)word)];
        }
        else if (type == typeof(TimeSpan) && TypeNames.IsTandemType(context.JsonPropertyInfo?.DeclaringType))
        {
            schema.Type = JsonSchemaType.String | nullIfAllowed;
            schema.Pattern = null;
            schema.Examples = ["30s"];
            schema.Description = "A duration: 250ms, 30s, 5m, 2h, 7d, 00:00:30 or PT30S.";
        }
        else if (type == typeof(JsonElement))
        {
            schema.Description = "Any JSON value.";
        }

        if (TypeNames.IsTandemType(type))
        {
            OpenApiCorrections.NoteHowItIsWritten(schema, context.JsonTypeInfo);
        }

        return Task.CompletedTask;
    }

    private static void DescribeHeaders(
        OpenApiOperation operation,
        string method,
        PipelineRoute route,
        IList<object> metadata
    )
    {
        // Release 0.1.0 listed the key for every POST, and a generated client may pass it.
        if (HttpMethods.IsPost(method) || Idempotency.AppliesTo(method, metadata))
        {
            AddParameter(operation, Idempotency.Header, ParameterLocation.Header);
        }

        if (route.Access.TakesTicket)
        {
            AddParameter(operation, StreamTickets.Parameter, ParameterLocation.Query);
            AddParameter(operation, "Last-Event-ID", ParameterLocation.Header);
        }

        if (!metadata.OfType<ConditionalRoute>().Any())
        {
            return;
        }

        var responses = operation.Responses ?? [];
        if (!HttpMethods.IsGet(method))
        {
            AddParameter(operation, "If-Match", ParameterLocation.Header);
        }

        if (!HttpMethods.IsGet(method) || responses.ContainsKey("304"))
        {
            AddParameter(operation, "If-None-Match", ParameterLocation.Header);
        }

        foreach (
            var response in responses
                .Where(response => response.Key != "204")
                .Select(response => response.Value)
                .OfType<OpenApiResponse>()
        )
        {
            response.Headers = new Dictionary<string, IOpenApiHeader>
            {
                ["ETag"] = new OpenApiHeader { Schema = new OpenApiSchema { Type = JsonSchemaType.String } },
            };
        }
    }

    private static void AddParameter(OpenApiOperation operation, string name, ParameterLocation location)
    {
        operation.Parameters ??= [];
        operation.Parameters.Add(
            new OpenApiParameter
            {
                Name = name,
                In = location,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            }
        );
    }

    private static string? DescribePermissions(PipelineRoute route)
    {
        if (route.Grants.Length > 0)
        {
            return $"Needs `{string.Join("` and `", route.Grants)}`.";
        }

        return route.Access.Permission is { } permission ? $"Needs `{permission}`." : null;
    }

    private static void AddProblemResponse(OpenApiOperation operation, OpenApiDocument document, OpenApiSchema problem)
    {
        document.AddComponent<IOpenApiSchema>(nameof(Problem), problem);
        var reference = new OpenApiSchemaReference(nameof(Problem), document);
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "A failure.",
            Content = Content("application/problem+json", reference),
        };
    }

    private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) =>
        new() { [mediaType] = new OpenApiMediaType { Schema = schema } };
}
