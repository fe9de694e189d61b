using System.IO.Compression;

namespace Tandem.Host;

/// <summary>Undoes a <c>Content-Encoding</c>. .NET's decompressors take a stream that is cut short for a complete one, so its end is checked here.</summary>
internal static class Decompression
{
    private static readonly byte[] EndMark = Guid.NewGuid().ToByteArray();
    private static readonly byte[] EndMember = Gzip(EndMark);

    /// <summary>Returns null if the result would be over the limit.</summary>
    public static async ValueTask<byte[]?> InflateAsync(byte[] body, string header, int limit, Action<int>? onRead)
    {
        var encoding = header.Trim().ToLowerInvariant();
        if (encoding is "" or "identity" || body.Length == 0)
        {
            return body;
        }

        // Gzip reads on for further members, so a member of our own follows, which is reached only through a proper end.
        var isGzip = encoding is "gzip" or "x-gzip";
        var source = new Source(isGzip ? [.. body, .. EndMember] : body);
        await using Stream decompressor = encoding switch
        {
            _ when isGzip => new GZipStream(source, CompressionMode.Decompress),
            "deflate" => new ZLibStream(source, CompressionMode.Decompress),
            "br" => new BrotliStream(source, CompressionMode.Decompress),
            _ => throw new TandemException(
                ErrorCodes.UnsupportedMedia,
                $"The content encoding '{StorableText.Clip(encoding, 40)}' is not one of gzip, deflate and br."
            ),
        };
        try
        {
            var marked = isGzip ? EndMark.Length : 0;
            var (bytes, isCut) = await BoundedRead.ReadAsync(
                decompressor,
                limit + marked,
                CancellationToken.None,
                onRead
            );
            return isCut ? null
                : (isGzip ? bytes.AsSpan().EndsWith(EndMark) : !source.RanDry) ? bytes[..^marked]
                : throw new InvalidDataException();
        }
        catch (Exception exception) when (exception is InvalidDataException or InvalidOperationException)
        {
            throw RequestBody.Unreadable($"It is cut short, or not valid {encoding} as its Content-Encoding says.");
        }
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private sealed class Source(byte[] bytes) : MemoryStream(bytes)
    {
        /// <summary>Whether the decompressor asked for more than there was.</summary>
        public bool RanDry { get; private set; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            RanDry |= Position == Length && !buffer.IsEmpty;
            return base.ReadAsync(buffer, cancellationToken);
        }
    }
}
