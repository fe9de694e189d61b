using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;

namespace Tandem.Host;

/// <summary>
/// Writes Tandem's OpenAPI document. ASP.NET Core's generator takes its routes and its JSON options from a service
/// container, so it gets one of its own, and the app's documents and options stay the app's.
/// </summary>
internal sealed class ApiDocument(IServiceProvider app) : IDisposable
{
    private const string Name = "v1";

    private readonly Lazy<ServiceProvider> _container = new(() => BuildContainer(app));

    public async Task WriteAsync(HttpContext context)
    {
        var request = context.Request;
        var generator = _container.Value.GetRequiredKeyedService<IOpenApiDocumentProvider>(Name);
        var document = await generator.GetOpenApiDocumentAsync(context.RequestAborted);
        var url = UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase);
        document.Servers = [new OpenApiServer { Url = url.TrimEnd('/') }];

        var json = await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted);
        var corrected = OpenApiCorrections.Apply(json, app.GetRequiredService<RoutePrefix>().Value);
        await Reply.WriteAsync(context.Response, Encoding.UTF8.GetBytes(corrected));
    }

    public void Dispose()
    {
        if (_container.IsValueCreated)
        {
            _container.Value.Dispose();
        }
    }

    private static ServiceProvider BuildContainer(IServiceProvider app)
    {
        var services = new ServiceCollection();
        services.AddSingleton(app.GetRequiredService<IHostEnvironment>());
        services.AddSingleton(app.GetRequiredService<ComponentCatalog>());
        services.AddSingleton<IApiDescriptionGroupCollectionProvider>(new Routes(app));
        services.AddOpenApi(Name, ConfigureDocument);

        var ofApp = app.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions;
        services.AddOptions<JsonOptions>().Configure(json => CopyForAppTypes(ofApp, json.SerializerOptions));
        return services.BuildServiceProvider();
    }

    private static void ConfigureDocument(OpenApiOptions options)
    {
        options.ShouldInclude = _ => true;
        options.AddDocumentTransformer((document, _, _) => OpenApiTransformers.DescribeDocumentAsync(document));
        options.AddDocumentTransformer(ComponentSchemas.AddToAsync);
        options.AddOperationTransformer(OpenApiTransformers.DescribeOperationAsync);
        options.AddSchemaTransformer((schema, context, _) => OpenApiTransformers.DescribeSchemaAsync(schema, context));
    }

    // The app's routes read and write by the app's options, but Tandem's always have names in camel case.
    private static void CopyForAppTypes(JsonSerializerOptions from, JsonSerializerOptions to)
    {
        to.PropertyNamingPolicy = from.PropertyNamingPolicy;
        to.NumberHandling = from.NumberHandling;
        to.IncludeFields = from.IncludeFields;
        to.TypeInfoResolver = JsonTypeInfoResolver
            .Combine(from.TypeInfoResolver, new DefaultJsonTypeInfoResolver())
            .WithAddedModifier(UseTandemNames);
        foreach (var converter in from.Converters)
        {
            to.Converters.Add(converter);
        }
    }

    private static void UseTandemNames(JsonTypeInfo contract)
    {
        if (!TypeNames.IsTandemType(contract.Type))
        {
            return;
        }

        foreach (var property in contract.Properties)
        {
            if (property.AttributeProvider is MemberInfo member && !member.IsDefined(typeof(JsonPropertyNameAttribute)))
            {
                property.Name = JsonNamingPolicy.CamelCase.ConvertName(member.Name);
            }
        }
    }

    private sealed class Routes(IServiceProvider app) : IApiDescriptionGroupCollectionProvider
    {
        public ApiDescriptionGroupCollection ApiDescriptionGroups
        {
            get
            {
                var ofApp = app.GetRequiredService<IApiDescriptionGroupCollectionProvider>().ApiDescriptionGroups;
                var routes = app.GetRequiredService<RouteDescriptions>().ForTandem;
                return new ApiDescriptionGroupCollection([new ApiDescriptionGroup(Name, routes)], ofApp.Version);
            }
        }
    }
}
