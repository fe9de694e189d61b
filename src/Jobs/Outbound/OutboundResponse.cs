using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tandem.Jobs;

/// <param name="Request">The request that got this reply, after any redirects.</param>
/// <param name="Status">The status code.</param>
/// <param name="Headers">The reply's headers.</param>
/// <param name="Content">The headers that describe the body.</param>
/// <param name="Body">The decompressed body, up to the size cap.</param>
/// <param name="IsCut">Whether the body went on past the cap.</param>
internal sealed record OutboundResponse(
    OutboundRequest Request,
    int Status,
    HttpResponseHeaders Headers,
    HttpContentHeaders Content,
    byte[] Body,
    bool IsCut
)
{
    public bool IsRedirect => Status is 301 or 302 or 303 or 307 or 308 && Headers.NonValidated.Contains("Location");

    public string StartOfBody(int length) =>
        StorableText.Clip(Encoding.UTF8.GetString(Body.AsSpan(0, Math.Min(Body.Length, 8 * length))), length);

    /// <summary>The start of the body with its secrets masked, for a person to read.</summary>
    public string Excerpt(int length) => SafeValues.Text(StartOfBody(2 * length), length);

    /// <summary>The body as JSON, or as a string if it neither is JSON nor claims to be.</summary>
    /// <exception cref="FormatException">The body is not text, or is broken JSON.</exception>
    public JsonElement ReadValue(int nesting)
    {
        var text = TextDecoder.ToUtf8(Body, Content.ContentType?.CharSet);
        try
        {
            return JsonParser.Parse(text.Span, nesting);
        }
        catch (FormatException)
            when (text.IsEmpty
                || Content.ContentType?.MediaType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) != true
            )
        {
            return TandemJson.ToElement(Encoding.UTF8.GetString(text.Span));
        }
    }

    public OutboundResponse ThrowIfFailed(TimeProvider time)
    {
        if (
            Status is >= 200 and < 300
            || IsRedirect
            || (
                Status == 304
                && Request.Headers.Keys.Any(name => name.StartsWith("If-", StringComparison.OrdinalIgnoreCase))
            )
        )
        {
            return this;
        }

        var failure = Request
            .Failure(ErrorClassifier.ForTargetStatus(Status), $"answered {Status}.")
            .WithData("status", Status)
            .WithData("reply", Excerpt(500));
        var asked = Headers.RetryAfter?.Delta ?? Headers.RetryAfter?.Date - (Headers.Date ?? time.GetUtcNow());
        throw asked > TimeSpan.Zero ? failure.WithRetryDelay(asked.Value) : failure;
    }
}
