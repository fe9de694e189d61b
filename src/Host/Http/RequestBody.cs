using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace Tandem.Host;

/// <summary>Reads a request's body: decompressed, within its limit, in whatever encoding it declares.</summary>
internal static class RequestBody
{
    private const string FormType = "application/x-www-form-urlencoded";

    /// <summary>The decompressed bytes. They are read once, and stay readable as the request's body.</summary>
    public static async ValueTask<byte[]> ReadBytesAsync(HttpContext context)
    {
        var request = context.Request;
        if (request.Body is BufferedBody known)
        {
            return known.Bytes;
        }

        var limits = context.RequestServices.GetRequiredService<Limits>();
        var (limit, setting) = !IsBulk(context)
            ? (limits.BodyBytes, nameof(Limits.BodyBytes))
            : (limits.BulkBodyBytes, nameof(Limits.BulkBodyBytes));

        // The server's own cap would come first for a raised limit, with a message that names no setting.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
        {
            size.MaxRequestBodySize = limit + (32L << 20);
        }

        Action<int>? onRead = context.Features.Get<LoadShedder.Ticket>() is { } ticket
            ? count => ticket.Hold(count)
            : null;
        var (sent, isCut) =
            request.ContentLength > limit
                ? ([], true)
                : await BoundedRead.ReadAsync(request.Body, limit, context.RequestAborted, onRead);
        if (
            isCut
            || await Decompression.InflateAsync(sent, request.Headers.ContentEncoding.ToString(), limit, onRead)
                is not { } bytes
        )
        {
            throw Limits.Exceeded(ErrorCodes.TooLarge, "The body's size in bytes", limit, setting);
        }

        request.Body = new BufferedBody(bytes);
        request.ContentLength = bytes.Length;
        request.Headers.Remove(HeaderNames.ContentEncoding);
        return bytes;
    }

    /// <summary>The body as JSON, or null if there is none. A body that cannot be read is tried once more as <paramref name="repair"/> leaves it.</summary>
    public static async ValueTask<JsonElement?> ReadJsonAsync(
        HttpContext context,
        Func<ReadOnlySpan<byte>, byte[]>? repair = null
    )
    {
        var bytes = await ReadBytesAsync(context);
        if (bytes.Length == 0)
        {
            return null;
        }

        // A page on another site can make a browser send form and plain-text bodies, but not with a bearer token.
        var type = MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var parsed) ? parsed : null;
        var limits = context.RequestServices.GetRequiredService<Limits>();
        var isSimple =
            type is null
            || type.MediaType.Equals(FormType, StringComparison.OrdinalIgnoreCase)
            || type.MediaType.Equals("text/plain", StringComparison.OrdinalIgnoreCase);
        if (
            !(
                isSimple
                    ? Caller.Of(context).UsesBearer
                    : type!.MediaType.EndsWith("json", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new TandemException(
                ErrorCodes.UnsupportedMedia,
                $"The body's content type is '{StorableText.Clip(type?.MediaType.Value ?? "missing", 80)}'. Send Content-Type: application/json."
            );
        }

        try
        {
            return bytes is [0x1F, 0x8B, ..]
                ? throw new FormatException("It is gzipped; say so with Content-Encoding: gzip.")
                : JsonParser.Parse(
                    TextDecoder.ToUtf8(bytes, type?.Charset.Value).Span,
                    limits.Nesting,
                    IsBulk(context) ? limits.BulkItems : int.MaxValue,
                    ValueCounter(context, limits)
                );
        }
        catch (FormatException) when (repair is not null && bytes is not [0x1F, 0x8B, ..])
        {
            context.Request.Body = new BufferedBody(repair(bytes));
            return await ReadJsonAsync(context);
        }
        catch (FormatException exception)
        {
            throw Unreadable(exception.Message);
        }
    }

    /// <summary>Counts a body's JSON values against their limit, and against the memory that all bodies may take.</summary>
    public static Action<int> ValueCounter(HttpContext context, Limits limits)
    {
        var ticket = context.Features.Get<LoadShedder.Ticket>();
        var total = 0L;
        return values =>
        {
            if ((total += values) > limits.BodyValues)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The number of JSON values in the body",
                    limits.BodyValues,
                    nameof(Limits.BodyValues)
                );
            }

            ticket?.HoldValues(values);
        };
    }

    /// <summary>Leaves the body as plain UTF-8 JSON, for a route of the app's that binds it by itself.</summary>
    public static async ValueTask<JsonElement?> NormalizeAsync(HttpContext context)
    {
        var json = await ReadJsonAsync(context);
        if (json is { } value)
        {
            var bytes = System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(value).ToArray();
            context.Request.Body = new BufferedBody(bytes);
            context.Request.ContentLength = bytes.Length;
            context.Request.ContentType = "application/json";
        }

        return json;
    }

    /// <summary>Makes a body that has been read readable again. A new stream also gets a new <c>BodyReader</c>.</summary>
    public static void Rewind(HttpContext context) =>
        context.Request.Body = new BufferedBody(((BufferedBody)context.Request.Body).Bytes);

    public static TandemException Unreadable(string cause) =>
        new(ErrorCodes.UnreadableBody, $"The body cannot be read. {cause}");

    private static bool IsBulk(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<BulkRoute>() is not null;

    private sealed class BufferedBody(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        public byte[] Bytes { get; } = bytes;
    }
}
