using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>
/// Resumable uploads by the protocol tus 1.0, with its extensions creation, expiration and termination.
/// </summary>
internal static class UploadRoutes
{
    private const string TusVersion = "1.0.0";
    private const string OffsetHeader = "Upload-Offset";
    private const string LengthHeader = "Upload-Length";

    public static void Map(IEndpointRouteBuilder components)
    {
        var uploads = components.MapGroup("/{id}/uploads");
        uploads
            .MapMethods("", [HttpMethods.Options], DescribeAsync)
            .Produces(200)
            .Produces(204)
            .WithSummary("Ask what the tus server supports");
        uploads.MapPost("", CreateAsync).Produces(200).Produces(201).WithSummary("Create a tus upload");
        uploads
            .MapMethods(
                "/{upload}",
                [HttpMethods.Head, HttpMethods.Patch, HttpMethods.Delete, HttpMethods.Post],
                ContinueAsync
            )
            .WithMetadata(new ExemptFromLoadShedding())
            .Produces(200)
            .Produces(204)
            .WithSummary("Ask for a tus upload's offset, add to it, or end it");
    }

    private static async Task<IResult> DescribeAsync(string id, HttpContext context, InstanceResolver instances)
    {
        var instance = await AdmitAsync(id, context, instances);
        var headers = context.Response.Headers;
        headers["Tus-Max-Size"] = Numbers.Format(instance.Definition.Uploads!.MaxBytes);
        headers["Tus-Extension"] = "creation,expiration,termination";
        return Results.NoContent();
    }

    private static async Task<IResult> CreateAsync(
        string id,
        HttpContext context,
        InstanceResolver instances,
        UploadService uploads
    )
    {
        var instance = await AdmitAsync(id, context, instances);
        var request = context.Request;
        var length = RequireByteCount(request, LengthHeader);
        var metadata = QueryParameters.TrimOrNull(request.Headers[UploadMetadata.Header]);

        var row = await uploads.CreateAsync(instance, length, metadata);

        WriteUploadHeaders(context.Response, row);
        var collectionUrl = (request.PathBase + request.Path).ToUriComponent().TrimEnd('/');
        return Results.Created($"{collectionUrl}/{row.Id}", value: null);
    }

    private static async Task<IResult> ContinueAsync(
        string id,
        string upload,
        HttpContext context,
        InstanceResolver instances,
        UploadService uploads,
        UnitOfWork work
    )
    {
        var instance = await AdmitAsync(id, context, instances);
        var row = await uploads.FindOwnAsync(instance, upload) ?? throw TandemException.NotFound("upload", upload);

        var method = EffectiveMethodOf(context.Request, work);
        if (HttpMethods.IsDelete(method))
        {
            if (!await uploads.DeleteAsync(row))
            {
                throw TandemException.NotFound("upload", upload);
            }

            return Results.NoContent();
        }

        if (row.Status == UploadStatus.Rejected)
        {
            throw new TandemException(ErrorCodes.UploadRefused, "The file was rejected.");
        }

        if (HttpMethods.IsHead(method))
        {
            WriteUploadHeaders(context.Response, row);
            return Results.Ok();
        }

        if (HttpMethods.IsPatch(method))
        {
            var updated = await PatchAsync(instance, row, context, uploads);
            WriteUploadHeaders(context.Response, updated);
            return Results.NoContent();
        }

        throw new TandemException(ErrorCodes.MethodNotAllowed, "An upload takes HEAD, PATCH and DELETE.");
    }

    /// <summary>
    /// A client behind a proxy that passes only GET and POST sends a POST, with the real method in a header.
    /// </summary>
    private static string EffectiveMethodOf(HttpRequest request, UnitOfWork work)
    {
        // An idempotency key may have begun the transaction, which the commit of each chunk would end too early.
        if (HttpMethods.IsPost(request.Method) && !work.HasWork)
        {
            return request.Headers["X-HTTP-Method-Override"].ToString();
        }

        return request.Method;
    }

    private static Task<UploadRow> PatchAsync(
        Instance instance,
        UploadRow row,
        HttpContext context,
        UploadService uploads
    )
    {
        // The upload's own length bounds the body instead.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } bodyLimit)
        {
            bodyLimit.MaxRequestBodySize = null;
        }

        var request = context.Request;
        if (request.ContentType != "application/offset+octet-stream")
        {
            throw new TandemException(
                ErrorCodes.UnsupportedMedia,
                "Send Content-Type: application/offset+octet-stream."
            );
        }

        if (RequireByteCount(request, OffsetHeader) != row.Received)
        {
            throw new TandemException(ErrorCodes.Conflict, $"The upload is at the offset {row.Received}.");
        }

        if (request.ContentLength > row.Length - row.Received)
        {
            throw UploadService.BodyTooLong(row);
        }

        return uploads.ReceiveAsync(instance, row, request.Body);
    }

    private static async Task<Instance> AdmitAsync(string id, HttpContext context, InstanceResolver instances)
    {
        // Set first, since tus wants them on refusals too.
        context.Response.Headers["Tus-Resumable"] = TusVersion;
        context.Response.Headers["Tus-Version"] = TusVersion;

        var instance = await instances.AdmitAsync(id, context);
        if (instance.Definition.Uploads is null)
        {
            throw new TandemException(ErrorCodes.NotFound, $"'{instance.Definition.Name}' takes no uploads.");
        }

        if (!HttpMethods.IsOptions(context.Request.Method) && context.Request.Headers["Tus-Resumable"] != TusVersion)
        {
            throw new TandemException(ErrorCodes.TusVersion, $"Send the header Tus-Resumable: {TusVersion}.");
        }

        return instance;
    }

    private static long RequireByteCount(HttpRequest request, string header) =>
        Numbers.ParseId(request.Headers[header])
        ?? throw FieldErrors.Single(header, "This header is required, and is a number of bytes.");

    private static void WriteUploadHeaders(HttpResponse response, UploadRow row)
    {
        var headers = response.Headers;
        headers[OffsetHeader] = Numbers.Format(row.Received);
        headers[LengthHeader] = Numbers.Format(row.Length);
        headers[UploadMetadata.Header] = row.Metadata;
        headers["Upload-Expires"] = row.ExpiresAt.ToString("R");
        headers["Upload-Status"] = row.Status;
        headers.CacheControl = "no-store";
    }
}
