using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>A JSON reply in Tandem's own format, whatever JSON options the app has set.</summary>
internal sealed record Reply<T>(T Value, int Status = StatusCodes.Status200OK) : IResult, IEndpointMetadataProvider
{
    public string? Location { get; init; }

    public long? Version { get; init; }

    /// <summary>Adds to the value once the write has committed. It must not throw.</summary>
    public Func<Task>? Finish { get; init; }

    public static implicit operator Reply<T>(T value) => new(value);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(
            new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), ["application/json"])
        );

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        response.Headers.Location = Location is null ? null : httpContext.Request.PathBase + Location;
        response.Headers.ETag = Version is { } version ? EntityTags.Of(version) : null;
        httpContext.Features.Set(
            Finish is null
                ? null
                : new LateReply(async () =>
                {
                    await Finish();
                    return JsonSerializer.SerializeToUtf8Bytes(Value, TandemJson.Options);
                })
        );
        return Reply.WriteAsync(response, JsonSerializer.SerializeToUtf8Bytes(Value, TandemJson.Options));
    }
}

internal static class Reply
{
    public static Reply<T> Saved<T>(T value, bool isNew) =>
        new(value, isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK);

    public static Task WriteAsync(
        HttpResponse response,
        byte[] body,
        string contentType = "application/json; charset=utf-8"
    )
    {
        response.ContentType = contentType;
        response.ContentLength = body.Length;
        response.Headers.XContentTypeOptions = "nosniff";
        return response.Body.WriteAsync(body).AsTask();
    }

    /// <summary>Says in the API reference with which statuses the route's reply comes.</summary>
    public static RouteHandlerBuilder Answers(this RouteHandlerBuilder route, params int[] statuses)
    {
        route.Finally(endpoint =>
        {
            var usual = endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().First();
            endpoint.Metadata.Remove(usual);
            foreach (var status in statuses)
            {
                endpoint.Metadata.Add(new ProducesResponseTypeMetadata(status, usual.Type, [.. usual.ContentTypes]));
            }
        });
        return route;
    }
}
