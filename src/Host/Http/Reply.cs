using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>A JSON reply in Tandem's own format, whatever JSON options the app has set.</summary>
internal sealed record Reply<T>(T Value, int Status = StatusCodes.Status200OK) : IResult, IEndpointMetadataProvider
{
    public string? Location { get; init; }

    public long? Version { get; init; }

    /// <summary>For what has no <see cref="Version"/>.</summary>
    public string? ETag { get; init; }

    /// <summary>Whether the tag covers the whole value, so that a caller who has it gets 304.</summary>
    public bool IsCacheable { get; init; }

    /// <summary>
    /// Adds to the value once the write has committed, after which it is serialized again. It must not throw.
    /// </summary>
    public Func<Task>? AfterCommit { get; init; }

    public static implicit operator Reply<T>(T value) => new(value);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(
            new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), ["application/json"])
        );

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        response.Headers.Location = Location is null ? null : RoutePrefix.RootOf(httpContext) + Location;
        response.Headers.ETag = Version is { } version ? EntityTags.Of(version) : ETag;
        if (IsCacheable && EntityTags.Matches(httpContext.Request.Headers.IfNoneMatch, ETag!))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return Task.CompletedTask;
        }

        httpContext.Features.Set(AfterCommit is null ? null : new LateReply(FinishAndSerializeAsync));
        return Reply.WriteAsync(response, Serialize());
    }

    private async Task<byte[]> FinishAndSerializeAsync()
    {
        await AfterCommit!();
        return Serialize();
    }

    private byte[] Serialize() => JsonSerializer.SerializeToUtf8Bytes(Value, TandemJson.Options);
}

/// <summary>Creates and writes replies.</summary>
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

    /// <summary>Lists the statuses of the route's success in the API reference, in place of 200.</summary>
    public static RouteHandlerBuilder ProducesStatuses(this RouteHandlerBuilder route, params int[] statuses)
    {
        route.Finally(endpoint =>
        {
            var declared = endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().First();
            endpoint.Metadata.Remove(declared);
            foreach (var status in statuses)
            {
                endpoint.Metadata.Add(
                    new ProducesResponseTypeMetadata(status, declared.Type, [.. declared.ContentTypes])
                );
            }
        });
        return route;
    }
}
