using System.IO.Compression;

namespace Tandem.Host;

/// <summary>Undoes a <c>Content-Encoding</c>.</summary>
/// <remarks>.NET's decompressors take a truncated stream for a complete one, so its end is checked here.</remarks>
internal static class Decompression
{
    // A gzip stream may have several members. This one is appended to each body, and its content comes out only if the
    // body's own last member ended properly.
    private static readonly byte[] Sentinel = Guid.NewGuid().ToByteArray();
    private static readonly byte[] GzippedSentinel = Gzip(Sentinel);

    /// <summary>Returns null if the result would be over the limit.</summary>
    public static async ValueTask<byte[]?> InflateAsync(byte[] body, string header, int limit, Action<int>? onRead)
    {
        var encoding = header.Trim().ToLowerInvariant();
        if (encoding is "" or "identity" || body.Length == 0)
        {
            return body;
        }

        var isGzip = encoding is "gzip" or "x-gzip";
        var sentinelLength = isGzip ? Sentinel.Length : 0;
        var source = new EndDetectingStream(isGzip ? [.. body, .. GzippedSentinel] : body);
        await using var decompressor = CreateDecompressor(encoding, source);
        try
        {
            var (bytes, isOverLimit) = await BoundedRead.ReadAsync(
                decompressor,
                limit + sentinelLength,
                CancellationToken.None,
                onRead
            );
            if (isOverLimit)
            {
                return null;
            }

            // The other decompressors stop at their stream's end, so they ask for more input only if it is truncated.
            var isComplete = isGzip ? bytes.AsSpan().EndsWith(Sentinel) : !source.WasReadPastEnd;
            if (!isComplete)
            {
                throw Corrupt(encoding);
            }

            return bytes[..^sentinelLength];
        }
        catch (Exception exception) when (exception is InvalidDataException or InvalidOperationException)
        {
            throw Corrupt(encoding);
        }
    }

    /// <summary>Decompresses while it is read. The reader must notice by itself if the content is cut short.</summary>
    public static Stream Open(Stream body, string header)
    {
        var encoding = header.Trim().ToLowerInvariant();
        return encoding is "" or "identity" ? body : CreateDecompressor(encoding, body);
    }

    private static Stream CreateDecompressor(string encoding, Stream source) =>
        encoding switch
        {
            "gzip" or "x-gzip" => new GZipStream(source, CompressionMode.Decompress),
            "deflate" => new ZLibStream(source, CompressionMode.Decompress),
            "br" => new BrotliStream(source, CompressionMode.Decompress),
            _ => throw new TandemException(
                ErrorCodes.UnsupportedMedia,
                $"The content encoding '{StorableText.Truncate(encoding, 40)}' is not one of gzip, deflate and br."
            ),
        };

    private static TandemException Corrupt(string encoding) =>
        RequestBody.Unreadable($"It is cut short, or not valid {encoding} as its Content-Encoding says.");

    private static byte[] Gzip(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }

    private sealed class EndDetectingStream(byte[] bytes) : MemoryStream(bytes)
    {
        /// <summary>Whether the decompressor asked for more than there was.</summary>
        public bool WasReadPastEnd { get; private set; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (Position == Length && !buffer.IsEmpty)
            {
                WasReadPastEnd = true;
            }

            return base.ReadAsync(buffer, cancellationToken);
        }
    }
}
