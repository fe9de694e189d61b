using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace Tandem.Host;

/// <summary>The OpenAPI document and the page that shows it.</summary>
internal static class ApiReferenceFeature
{
    private const string Bearer = "bearer";

    public static IServiceCollection AddApiReference(this IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddDocumentTransformer(DescribeDocumentAsync)
                .AddDocumentTransformer(ComponentSchemas.AddToAsync)
                .AddOperationTransformer(DescribeOperationAsync)
                .AddSchemaTransformer(DescribeSchemaAsync)
        );

    public static void MapApiReference(this RouteGroups routes)
    {
        routes.All.MapOpenApi("/openapi/v1.json").OpenToEveryone();
        routes
            .All.MapScalarApiReference("/docs", scalar =>
                scalar
                    .WithTitle("Tandem API")
                    .DisableDefaultFonts()
                    .DisableTelemetry()
                    .DisableAgent()
                    .DisableMcp()
                    .HideDeveloperTools()
                    .HideClientButton()
            )
            .OpenToEveryone();
    }

    private static Task DescribeDocumentAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        document.Info.Title = document.Info.Title?.Replace("Tandem.Host", "Tandem", StringComparison.Ordinal);
        document.AddComponent<IOpenApiSecurityScheme>(
            Bearer,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = Bearer,
                Description = "An API key or a JWT.",
            }
        );
        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(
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

        if (metadata.OfType<BodyType>().LastOrDefault() is { } body)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = Content(
                    "application/json",
                    await context.GetOrCreateSchemaAsync(body.Type, null, cancellationToken)
                ),
            };
        }

        if (HttpMethods.IsPost(context.Description.HttpMethod ?? ""))
        {
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = Idempotency.Header,
                    In = ParameterLocation.Header,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }
            );
        }

        if (!route.IsOpen)
        {
            operation.Security = [new() { [new(Bearer, context.Document)] = [] }];
            operation.Description ??=
                route.Grants.Length > 0 ? $"Needs `{string.Join("` and `", route.Grants)}`."
                : route.Access.Permission is { } permission ? $"Needs `{permission}`."
                : null;
        }

        context.Document!.AddComponent<IOpenApiSchema>(
            nameof(Problem),
            await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellationToken)
        );
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "A failure.",
            Content = Content(
                "application/problem+json",
                new OpenApiSchemaReference(nameof(Problem), context.Document)
            ),
        };
    }

    // Schemas are made from the app's JSON options, which do not know how Tandem writes durations and words.
    private static Task DescribeSchemaAsync(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        var text = JsonSchemaType.String | ((schema.Type ?? 0) & JsonSchemaType.Null);
        if (type.IsEnum && IsTandems(type))
        {
            schema.Type = text;
            schema.Enum = [.. Words.All(type).Select(word => (JsonNode)word)];
        }
        else if (type == typeof(TimeSpan) && IsTandems(context.JsonPropertyInfo?.DeclaringType))
        {
            schema.Type = text;
            schema.Pattern = null;
            schema.Examples = ["30s"];
            schema.Description = "A duration: 250ms, 30s, 5m, 2h, 7d, 00:00:30 or PT30S.";
        }
        else if (type == typeof(JsonElement))
        {
            schema.Description = "Any JSON value.";
        }

        return Task.CompletedTask;
    }

    private static bool IsTandems(Type? type) => type?.Namespace is "Tandem.Data" or "Tandem.Jobs" or "Tandem.Host";

    private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) =>
        new() { [mediaType] = new() { Schema = schema } };
}
