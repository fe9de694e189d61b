using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>
/// A route's JSON body, bound and checked. A POST's missing body counts as <c>{}</c>, unless any JSON value is wanted.
/// </summary>
internal sealed record Body<T>(T Value) : IBindableFromHttpContext<Body<T>>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<Body<T>?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var json = await RequestBody.ReadJsonAsync(context);
        var wantsAnyJson = typeof(T) == typeof(JsonElement);

        // An empty PUT, as from a file that failed to export, would clear a definition.
        if (json is null && (wantsAnyJson || !HttpMethods.IsPost(context.Request.Method)))
        {
            throw RequestBody.Unreadable("It is empty, but JSON is expected.");
        }

        var value = wantsAnyJson ? (T)(object)json! : JsonBinder.Bind<T>(json ?? TandemJson.EmptyObject);
        return new Body<T>(value);
    }

    // With IAcceptsMetadata, routing would refuse other content types itself, before the pipeline can say what is
    // wrong.
    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new BodyType(typeof(T)));
}
