using System.Buffers;

namespace Tandem.Data;

/// <summary>Reads a stream of unknown length into memory, up to a limit.</summary>
internal static class BoundedRead
{
    // Reading goes into pooled chunks of this size. A single growing buffer would take several times the bytes that
    // have arrived, and the pool would keep it afterwards.
    private const int ChunkBytes = 16 << 10;

    /// <summary>Reads at most <paramref name="limit"/> bytes, and tells whether the stream had more.</summary>
    public static async ValueTask<(byte[] Bytes, bool IsCut)> ReadAsync(
        Stream stream,
        int limit,
        CancellationToken cancellationToken,
        Action<int>? onRead = null
    )
    {
        List<byte[]> chunks = [];
        try
        {
            var length = 0;
            while (length <= limit)
            {
                if (length == chunks.Count * ChunkBytes)
                {
                    chunks.Add(ArrayPool<byte>.Shared.Rent(ChunkBytes));
                }

                var freeSpace = chunks[^1].AsMemory((length % ChunkBytes)..ChunkBytes);
                var bytesRead = await stream.ReadAsync(freeSpace, cancellationToken);
                onRead?.Invoke(bytesRead);
                if (bytesRead == 0)
                {
                    break;
                }

                length += bytesRead;
            }

            return (Concatenate(chunks, Math.Min(length, limit)), IsCut: length > limit);
        }
        finally
        {
            foreach (var chunk in chunks)
            {
                ArrayPool<byte>.Shared.Return(chunk);
            }
        }
    }

    private static byte[] Concatenate(List<byte[]> chunks, int length)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(length);
        for (var offset = 0; offset < length; offset += ChunkBytes)
        {
            var filled = chunks[offset / ChunkBytes].AsSpan(0, Math.Min(ChunkBytes, length - offset));
            filled.CopyTo(bytes.AsSpan(offset));
        }

        return bytes;
    }
}
