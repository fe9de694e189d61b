using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace Tandem.Host;

/// <summary>Reads a request's body: decompressed, within its limit, in whatever encoding it declares.</summary>
internal static class RequestBody
{
    private const string FormType = "application/x-www-form-urlencoded";

    // How far the server's own cap on a body is set above Tandem's limit.
    private const long ServerLimitHeadroomBytes = 32L << 20;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <summary>The decompressed bytes. They are read once, and stay readable as the request's body.</summary>
    public static async ValueTask<byte[]> ReadBytesAsync(HttpContext context)
    {
        var request = context.Request;
        if (request.Body is BufferedBody buffered)
        {
            return buffered.Bytes;
        }

        var (limit, setting) = SizeLimitOf(context);
        SetServerLimitAbove(context, limit);
        if (await ReadWithinLimitAsync(context, limit) is not { } bytes)
        {
            throw Limits.Exceeded(ErrorCodes.TooLarge, "The body's size in bytes", limit, setting);
        }

        request.Body = new BufferedBody(bytes);
        request.ContentLength = bytes.Length;
        request.Headers.Remove(HeaderNames.ContentEncoding);
        return bytes;
    }

    /// <summary>The decompressed body, for a route that reads it piece by piece and itself stops at <paramref name="limit"/>.</summary>
    public static Stream OpenStream(HttpContext context, int limit)
    {
        var request = context.Request;
        if (request.ContentLength > limit)
        {
            throw new TandemException(ErrorCodes.TooLarge, $"The body is over {limit} bytes.");
        }

        SetServerLimitAbove(context, limit);
        return Decompression.Open(request.Body, request.Headers.ContentEncoding.ToString());
    }

    /// <summary>
    /// The body as JSON, or null if there is none. If it cannot be parsed, <paramref name="repair"/> may rewrite it for
    /// one more try.
    /// </summary>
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

        var contentType = MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var parsed) ? parsed : null;
        if (!MayBeReadAsJson(context, contentType))
        {
            var mediaType = StorableText.Truncate(contentType?.MediaType.Value ?? "missing", 80);
            throw new TandemException(
                ErrorCodes.UnsupportedMedia,
                $"The body's content type is '{mediaType}'. Send Content-Type: application/json."
            );
        }

        if (bytes.AsSpan().StartsWith(GzipSignature))
        {
            throw Unreadable("It is gzipped; say so with Content-Encoding: gzip.");
        }

        try
        {
            return ParseJson(context, bytes, contentType?.Charset.Value);
        }
        catch (FormatException) when (repair is not null)
        {
            context.Request.Body = new BufferedBody(repair(bytes));
            return await ReadJsonAsync(context);
        }
        catch (FormatException exception)
        {
            throw Unreadable(exception.Message);
        }
    }

    /// <summary>
    /// Returns a callback that counts a body's JSON values against their limit, and against the memory that all bodies
    /// may take.
    /// </summary>
    public static Action<int> CreateValueCounter(HttpContext context, Limits limits)
    {
        var ticket = context.Features.Get<LoadShedder.Ticket>();
        var total = 0L;
        return values =>
        {
            total += values;
            if (total > limits.BodyValues)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The number of JSON values in the body",
                    limits.BodyValues,
                    nameof(Limits.BodyValues)
                );
            }

            ticket?.ChargeValues(values);
        };
    }

    /// <summary>Leaves the body as plain UTF-8 JSON, for a route of the app's that binds it by itself.</summary>
    public static async ValueTask<JsonElement?> NormalizeAsync(HttpContext context)
    {
        var json = await ReadJsonAsync(context);
        if (json is { } value)
        {
            var bytes = JsonMarshal.GetRawUtf8Value(value).ToArray();
            context.Request.Body = new BufferedBody(bytes);
            context.Request.ContentLength = bytes.Length;
            context.Request.ContentType = "application/json";
        }

        return json;
    }

    /// <summary>
    /// Makes a body that has been read readable again. A new stream also gets a new <c>BodyReader</c>.
    /// </summary>
    public static void Rewind(HttpContext context) =>
        context.Request.Body = new BufferedBody(((BufferedBody)context.Request.Body).Bytes);

    /// <summary>The error for a body that cannot be decoded or parsed.</summary>
    public static TandemException Unreadable(string cause) =>
        new(ErrorCodes.UnreadableBody, $"The body cannot be read. {cause}");

    private static (int Limit, string Setting) SizeLimitOf(HttpContext context)
    {
        var limits = context.RequestServices.GetRequiredService<Limits>();
        return IsBulk(context)
            ? (limits.BulkBodyBytes, nameof(Limits.BulkBodyBytes))
            : (limits.BodyBytes, nameof(Limits.BodyBytes));
    }

    // If the app has raised Tandem's limit, the server's own cap would be hit first, and its message names no setting.
    private static void SetServerLimitAbove(HttpContext context, int limit)
    {
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
        {
            serverLimit.MaxRequestBodySize = limit + ServerLimitHeadroomBytes;
        }
    }

    /// <summary>Returns null if the body is over the limit as declared, as sent, or once decompressed.</summary>
    private static async ValueTask<byte[]?> ReadWithinLimitAsync(HttpContext context, int limit)
    {
        var request = context.Request;
        if (request.ContentLength > limit)
        {
            return null;
        }

        var ticket = context.Features.Get<LoadShedder.Ticket>();
        Action<int>? onRead = ticket is null ? null : count => ticket.ChargeBytes(count);
        var (sentBytes, isOverLimit) = await BoundedRead.ReadAsync(request.Body, limit, context.RequestAborted, onRead);
        if (isOverLimit)
        {
            return null;
        }

        return await Decompression.InflateAsync(sentBytes, request.Headers.ContentEncoding.ToString(), limit, onRead);
    }

    private static bool MayBeReadAsJson(HttpContext context, MediaTypeHeaderValue? contentType)
    {
        // A page on another site can make a browser send these types, with its cookies but not with a bearer token.
        if (
            contentType is null
            || contentType.MediaType.Equals(FormType, StringComparison.OrdinalIgnoreCase)
            || contentType.MediaType.Equals("text/plain", StringComparison.OrdinalIgnoreCase)
        )
        {
            return Caller.Of(context).UsesBearer;
        }

        return contentType.MediaType.EndsWith("json", StringComparison.OrdinalIgnoreCase);
    }

    private static JsonElement ParseJson(HttpContext context, byte[] bytes, string? charset)
    {
        var limits = context.RequestServices.GetRequiredService<Limits>();
        var utf8 = TextDecoder.ToUtf8(bytes, charset);
        var maxBulkItems = IsBulk(context) ? limits.BulkItems : int.MaxValue;
        return JsonParser.Parse(utf8.Span, limits.Nesting, maxBulkItems, CreateValueCounter(context, limits));
    }

    private static bool IsBulk(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<BulkRoute>() is not null;

    private sealed class BufferedBody(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        public byte[] Bytes { get; } = bytes;
    }
}
