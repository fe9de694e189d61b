using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>A route's JSON body, bound and checked. A POST's missing body counts as <c>{}</c>, unless any JSON value is wanted.</summary>
internal sealed record Body<T>(T Value) : IBindableFromHttpContext<Body<T>>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<Body<T>?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var json = await RequestBody.ReadJsonAsync(context);
        // An empty PUT, as from a file that failed to export, would clear a definition.
        if (json is null && (typeof(T) == typeof(JsonElement) || !HttpMethods.IsPost(context.Request.Method)))
        {
            throw RequestBody.Unreadable("It is empty, but JSON is expected.");
        }

        return new(
            typeof(T) == typeof(JsonElement) ? (T)(object)json! : JsonBinder.Bind<T>(json ?? TandemJson.EmptyObject)
        );
    }

    // Not IAcceptsMetadata, by which routing would refuse other content types before the pipeline can explain.
    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new BodyType(typeof(T)));
}
