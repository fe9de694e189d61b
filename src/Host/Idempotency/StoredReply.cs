namespace Tandem.Host;

/// <summary>The reply that a repeated request gets again. Its JSON is a stored format.</summary>
internal sealed record StoredReply(
    int Status,
    string? ContentType,
    string? Location,
    string? ETag,
    ReadOnlyMemory<byte> Body
)
{
    public async Task WriteToAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        response.ContentType = ContentType;
        response.Headers.Location = Location;
        response.Headers.ETag = ETag;
        response.Headers["Idempotency-Replayed"] = "true";
        if (!Body.IsEmpty)
        {
            response.ContentLength = Body.Length;
            await response.BodyWriter.WriteAsync(Body);
        }
    }
}
