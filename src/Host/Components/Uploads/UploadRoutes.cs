using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>tus 1.0: the core protocol, creation, expiration and termination.</summary>
internal static class UploadRoutes
{
    private const string Version = "1.0.0";
    private const string Offset = "Upload-Offset";
    private const string Length = "Upload-Length";

    public static void Map(IEndpointRouteBuilder components)
    {
        var uploads = components.MapGroup("/{id}/uploads");
        uploads.MapMethods("", [HttpMethods.Options], DescribeAsync).WithSummary("Ask what the tus server supports");
        uploads.MapPost("", CreateAsync).WithSummary("Create a tus upload");
        uploads
            .MapMethods(
                "/{upload}",
                [HttpMethods.Head, HttpMethods.Patch, HttpMethods.Delete, HttpMethods.Post],
                ContinueAsync
            )
            .WithMetadata(new Unmetered())
            .WithSummary("Ask for a tus upload's offset, add to it, or end it");
    }

    private static async Task<IResult> DescribeAsync(string id, HttpContext context, Instances instances)
    {
        var headers = context.Response.Headers;
        headers["Tus-Max-Size"] = Numbers.Text((await AdmitAsync(id, context, instances)).Definition.Uploads!.MaxBytes);
        headers["Tus-Extension"] = "creation,expiration,termination";
        return Results.NoContent();
    }

    private static async Task<IResult> CreateAsync(string id, HttpContext context, Instances instances, Uploads uploads)
    {
        var instance = await AdmitAsync(id, context, instances);
        var request = context.Request;
        var row = await uploads.CreateAsync(
            instance,
            NumberIn(request, Length),
            Query.Text(request.Headers["Upload-Metadata"])
        );
        Describe(context.Response, row);
        return Results.Created($"{(request.PathBase + request.Path).ToUriComponent().TrimEnd('/')}/{row.Id}", null);
    }

    private static async Task<IResult> ContinueAsync(
        string id,
        string upload,
        HttpContext context,
        Instances instances,
        Uploads uploads,
        UnitOfWork work
    )
    {
        var instance = await AdmitAsync(id, context, instances);
        var request = context.Request;
        var row = await uploads.FindOwnAsync(instance, upload) ?? throw TandemException.NotFound("upload", upload);

        // For clients behind a proxy that passes only GET and POST.
        var method =
            HttpMethods.IsPost(request.Method) && !work.HasWork
                ? request.Headers["X-HTTP-Method-Override"].ToString()
                : request.Method;
        if (HttpMethods.IsDelete(method))
        {
            return await UploadStore.DeleteAsync(work, row.Id, row.Instance)
                ? Results.NoContent()
                : throw TandemException.NotFound("upload", upload);
        }

        row =
            row.Status == UploadStatus.Rejected
                ? throw new TandemException(ErrorCodes.UploadRefused, "The file was rejected.")
            : HttpMethods.IsPatch(method) ? await PatchAsync(instance, row, context, uploads)
            : HttpMethods.IsHead(method) ? row
            : throw new TandemException(ErrorCodes.MethodNotAllowed, "An upload takes HEAD, PATCH and DELETE.");
        Describe(context.Response, row);
        return HttpMethods.IsHead(method) ? Results.Ok() : Results.NoContent();
    }

    private static Task<UploadRow> PatchAsync(Instance instance, UploadRow row, HttpContext context, Uploads uploads)
    {
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
        {
            size.MaxRequestBodySize = null;
        }

        var request = context.Request;
        return request.ContentType != "application/offset+octet-stream"
                ? throw new TandemException(
                    ErrorCodes.UnsupportedMedia,
                    "Send Content-Type: application/offset+octet-stream."
                )
            : NumberIn(request, Offset) != row.Received
                ? throw new TandemException(ErrorCodes.Conflict, $"The upload is at the offset {row.Received}.")
            : request.ContentLength > row.Length - row.Received
                ? throw new TandemException(
                    ErrorCodes.TooLarge,
                    $"The body goes past the upload's length of {row.Length} bytes."
                )
            : uploads.ReceiveAsync(instance, row, request.Body);
    }

    private static async Task<Instance> AdmitAsync(string id, HttpContext context, Instances instances)
    {
        context.Response.Headers["Tus-Resumable"] = Version;
        context.Response.Headers["Tus-Version"] = Version;
        var instance = await instances.AdmitAsync(id, context);
        return instance.Definition.Uploads is null
                ? throw new TandemException(ErrorCodes.NotFound, $"'{instance.Definition.Name}' takes no uploads.")
            : !HttpMethods.IsOptions(context.Request.Method) && context.Request.Headers["Tus-Resumable"] != Version
                ? throw new TandemException(ErrorCodes.TusVersion, $"Send the header Tus-Resumable: {Version}.")
            : instance;
    }

    private static long NumberIn(HttpRequest request, string header) =>
        Numbers.ParseId(request.Headers[header])
        ?? throw FieldErrors.Single(header, "This header is required, and is a number of bytes.");

    private static void Describe(HttpResponse response, UploadRow row)
    {
        var headers = response.Headers;
        headers[Offset] = Numbers.Text(row.Received);
        headers[Length] = Numbers.Text(row.Length);
        headers["Upload-Metadata"] = row.Metadata;
        headers["Upload-Expires"] = row.ExpiresAt.ToString("R");
        headers["Upload-Status"] = row.Status;
        headers.CacheControl = "no-store";
    }
}
