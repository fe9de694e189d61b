using System.Buffers;

namespace Tandem.Data;

internal static class BoundedRead
{
    // A buffer that grew instead would hold several times what has arrived, and the pool would keep it afterwards.
    private const int PieceBytes = 16 << 10;

    /// <summary>Reads at most <paramref name="limit"/> bytes, and tells whether the stream had more.</summary>
    public static async ValueTask<(byte[] Bytes, bool IsCut)> ReadAsync(
        Stream stream,
        int limit,
        CancellationToken cancellationToken,
        Action<int>? onRead = null
    )
    {
        List<byte[]> pieces = [];
        try
        {
            var length = 0;
            for (var read = -1; read != 0 && length <= limit; length += read)
            {
                if (length == pieces.Count * PieceBytes)
                {
                    pieces.Add(ArrayPool<byte>.Shared.Rent(PieceBytes));
                }

                read = await stream.ReadAsync(
                    pieces[^1].AsMemory((length % PieceBytes)..PieceBytes),
                    cancellationToken
                );
                onRead?.Invoke(read);
            }

            var bytes = GC.AllocateUninitializedArray<byte>(Math.Min(length, limit));
            for (var offset = 0; offset < bytes.Length; offset += PieceBytes)
            {
                pieces[offset / PieceBytes]
                    .AsSpan(0, Math.Min(PieceBytes, bytes.Length - offset))
                    .CopyTo(bytes.AsSpan(offset));
            }

            return (bytes, length > limit);
        }
        finally
        {
            pieces.ForEach(piece => ArrayPool<byte>.Shared.Return(piece));
        }
    }
}
