using System.Buffers;
using System.IO.Pipelines;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>
/// Reads what Sentry's SDKs send: a line of JSON as a header, then items. Each item is a line of JSON and a payload,
/// which either has a length or ends with its line. Only events and check-ins are held in memory.
/// </summary>
/// <param name="body">The decompressed body.</param>
/// <param name="limits">They bound the number of items, and the size of what is held.</param>
/// <param name="onHeld">Is told the bytes and the values of each piece of JSON, and may throw to stop.</param>
internal sealed class SentryEnvelopeReader(PipeReader body, Limits limits, Action<int, int>? onHeld = null)
{
    /// <summary>With all its attachments.</summary>
    public const int MaxEnvelopeBytes = 200 << 20;

    private long _bytesRead;
    private long _bytesHeld;

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    public async Task<JsonElement> ReadHeaderAsync()
    {
        const string What = "The envelope's header";
        var line = await ReadPieceAsync(What, length: null, isHeld: true) ?? [];
        return Hold(line.AsSpan().StartsWith(ByteOrderMark) ? line[ByteOrderMark.Length..] : line, What);
    }

    /// <summary>Reads all that follows the header.</summary>
    public async Task<List<SentryItem>> ReadItemsAsync()
    {
        var items = new List<SentryItem>();
        for (var number = 1; await SkipWhiteSpaceAsync(); number++)
        {
            if (number > limits.BulkItems)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The number of items",
                    limits.BulkItems,
                    nameof(Limits.BulkItems)
                );
            }

            var headerName = $"The header of item {number}";
            var header = Hold((await ReadPieceAsync(headerName, length: null, isHeld: true))!, headerName);
            var type = header.At("type").AsText();
            var isHeld = type is "event" or "check_in";
            var name = isHeld ? $"The event in item {number}" : $"Item {number}";
            var payload = await ReadPieceAsync(name, LengthOf(header, number), isHeld) ?? throw BadLength(number);
            if (isHeld)
            {
                items.Add(new SentryItem(Hold(payload, name), IsCheckIn: type == "check_in"));
            }
        }

        return items;
    }

    /// <summary>Parses an event or a header.</summary>
    public static JsonElement ParseObject(ReadOnlySpan<byte> json, string what)
    {
        try
        {
            var parsed = LooseJson.Parse(json);
            if (parsed.ValueKind != JsonValueKind.Object)
            {
                throw RequestBody.Unreadable($"{what} is not a JSON object.");
            }

            return parsed;
        }
        catch (JsonException exception)
        {
            throw RequestBody.Unreadable($"{what} is not valid JSON, at byte {exception.BytePositionInLine + 1}.");
        }
    }

    private static long? LengthOf(JsonElement itemHeader, int number)
    {
        var length = itemHeader.At("length");
        if (length.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
        {
            return null;
        }

        return Numbers.ParseId(length.AsText()) ?? throw BadLength(number);
    }

    private static TandemException BadLength(int number) =>
        RequestBody.Unreadable($"The length of item {number} is no number of bytes, or more than are left.");

    // Reads that many bytes, or else the rest of the line. Null if fewer are left, and empty if they are not to be held.
    private async Task<byte[]?> ReadPieceAsync(string what, long? length, bool isHeld)
    {
        var held = new ArrayBufferWriter<byte>();
        var taken = 0L;
        while (taken != length)
        {
            var read = await ReadMoreAsync();
            var lineBreak = length is null ? read.Buffer.PositionOf((byte)'\n') : null;
            var part = lineBreak is { } end
                ? read.Buffer.Slice(0, end)
                : read.Buffer.Slice(0, Math.Min(read.Buffer.Length, (length ?? long.MaxValue) - taken));
            taken += part.Length;
            var isTooLarge = isHeld && taken > limits.BodyBytes;
            if (isHeld && !isTooLarge)
            {
                held.Write(part.ToArray());
            }

            Advance(read.Buffer, lineBreak is null ? part.Length : part.Length + 1);
            if (isTooLarge)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    $"{what}, in bytes,",
                    limits.BodyBytes,
                    nameof(Limits.BodyBytes)
                );
            }

            if (lineBreak is not null || read.IsCompleted)
            {
                break;
            }
        }

        return taken < length ? null : held.WrittenSpan.ToArray();
    }

    // Returns false at the body's end.
    private async Task<bool> SkipWhiteSpaceAsync()
    {
        while (true)
        {
            var read = await ReadMoreAsync();
            var blank = new SequenceReader<byte>(read.Buffer).AdvancePastAny("\r\n\t "u8);
            var hasMore = blank < read.Buffer.Length;
            Advance(read.Buffer, blank);
            if (hasMore || read.IsCompleted)
            {
                return hasMore;
            }
        }
    }

    private async ValueTask<ReadResult> ReadMoreAsync()
    {
        try
        {
            return await body.ReadAsync();
        }
        catch (Exception exception) when (exception is InvalidDataException or InvalidOperationException)
        {
            throw RequestBody.Unreadable("It is not compressed as its Content-Encoding says.");
        }
    }

    private void Advance(ReadOnlySequence<byte> buffer, long bytes)
    {
        body.AdvanceTo(buffer.GetPosition(bytes));
        _bytesRead += bytes;
        if (_bytesRead > MaxEnvelopeBytes)
        {
            throw new TandemException(ErrorCodes.TooLarge, "The envelope is over 200 MiB.");
        }
    }

    private JsonElement Hold(byte[] json, string what)
    {
        _bytesHeld += json.Length;
        if (_bytesHeld > limits.BulkBodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The size in bytes of all events",
                limits.BulkBodyBytes,
                nameof(Limits.BulkBodyBytes)
            );
        }

        var parsed = ParseObject(json, what);
        onHeld?.Invoke(json.Length, LooseJson.CountValues(parsed));
        return parsed;
    }
}
