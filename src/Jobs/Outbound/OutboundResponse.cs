using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>A target's reply, with its body read.</summary>
/// <param name="Request">The request that got this reply, after any redirects.</param>
/// <param name="Status">The status code.</param>
/// <param name="Headers">The reply's headers.</param>
/// <param name="Content">The headers that describe the body.</param>
/// <param name="Body">The decompressed body, up to the size cap.</param>
/// <param name="IsTruncated">Whether the body went on past the cap.</param>
internal sealed record OutboundResponse(
    OutboundRequest Request,
    int Status,
    HttpResponseHeaders Headers,
    HttpContentHeaders Content,
    byte[] Body,
    bool IsTruncated
)
{
    private const int ExcerptLength = 500;

    // More than any character takes in UTF-8, so that a cut through one falls in the part that is clipped anyway.
    private const int BytesReadPerCharacter = 8;

    public bool IsRedirect => Status is 301 or 302 or 303 or 307 or 308 && Headers.NonValidated.Contains("Location");

    public bool IsBlank => Body.AsSpan().Trim(" \t\r\n"u8).IsEmpty;

    private bool ClaimsToBeJson =>
        Content.ContentType?.MediaType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) == true;

    public string StartOfBody(int length)
    {
        var bytes = Body.AsSpan(0, Math.Min(Body.Length, BytesReadPerCharacter * length));
        return StorableText.Truncate(Encoding.UTF8.GetString(bytes), length);
    }

    /// <summary>The body as JSON, or as a string if it neither is JSON nor claims to be.</summary>
    /// <exception cref="FormatException">The body is not text, or is broken JSON.</exception>
    public JsonElement ReadValue(int maxDepth)
    {
        var text = TextDecoder.ToUtf8(Body, Content.ContentType?.CharSet);
        try
        {
            return JsonParser.Parse(text.Span, maxDepth);
        }
        catch (FormatException) when (text.IsEmpty || !ClaimsToBeJson)
        {
            return TandemJson.ToElement(Encoding.UTF8.GetString(text.Span));
        }
    }

    /// <summary>Throws unless this is a success, a redirect, or the 304 to a conditional request.</summary>
    public void ThrowIfFailed(TimeProvider time)
    {
        if (Status is >= 200 and < 300 || IsRedirect || IsExpectedNotModified())
        {
            return;
        }

        // More is masked than is shown, so that a secret which straddles the cut is still recognized.
        var excerpt = SafeValues.Text(Request.MaskCredentialsIn(StartOfBody(2 * ExcerptLength)), ExcerptLength);
        var quote = string.IsNullOrWhiteSpace(excerpt)
            ? ""
            : ErrorReport.QuotedReply + StorableText.ToSingleLine(excerpt.Trim());
        var failure = Request
            .Failure(ErrorClassifier.ForTargetStatus(Status), $"answered {Status}.{quote}")
            .WithData("status", Status)
            .WithData("reply", excerpt);

        var retryAfter = ReadRetryAfter(time);
        if (retryAfter > TimeSpan.Zero)
        {
            failure = failure.WithRetryDelay(retryAfter.Value);
        }

        throw failure;
    }

    private bool IsExpectedNotModified() =>
        Status == (int)HttpStatusCode.NotModified
        && Request.Headers.Keys.Any(name => name.StartsWith("If-", StringComparison.OrdinalIgnoreCase));

    private TimeSpan? ReadRetryAfter(TimeProvider time)
    {
        if (Headers.RetryAfter?.Delta is { } delay)
        {
            return delay;
        }

        // A date is by the target's clock, which may differ from ours.
        var targetNow = Headers.Date ?? time.GetUtcNow();
        return Headers.RetryAfter?.Date - targetNow;
    }
}
