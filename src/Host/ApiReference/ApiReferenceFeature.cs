using Scalar.AspNetCore;

namespace Tandem.Host;

/// <summary>The OpenAPI document and the page that shows it.</summary>
internal static class ApiReferenceFeature
{
    public static void AddApiReference(this IServiceCollection services)
    {
        services.AddOpenApi(options =>
        {
            options.AddDocumentTransformer((document, _, _) => OpenApiTransformers.DescribeDocumentAsync(document));
            options.AddDocumentTransformer(ComponentSchemas.AddToAsync);
            options.AddOperationTransformer(OpenApiTransformers.DescribeOperationAsync);
            options.AddSchemaTransformer(
                (schema, context, _) => OpenApiTransformers.DescribeSchemaAsync(schema, context)
            );
        });
    }

    public static void MapApiReference(this RouteGroups routes)
    {
        routes.All.MapOpenApi("/openapi/v1.json").OpenToEveryone();
        routes.All.MapScalarApiReference("/docs", ConfigurePage).OpenToEveryone();
    }

    // The page loads nothing from other sites, and sends nothing to them.
    private static void ConfigurePage(ScalarOptions page) =>
        page.WithTitle("Tandem API")
            .DisableDefaultFonts()
            .DisableTelemetry()
            .DisableAgent()
            .DisableMcp()
            .HideDeveloperTools()
            .HideClientButton();
}
