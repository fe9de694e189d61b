using System.Text.Json;

namespace Tandem.Host;

/// <summary>
/// What Sentry's SDKs send: a line of JSON as a header, then items. Each item is a line of JSON and a payload, which
/// either has a length or ends with its line. Only the items that are events are kept.
/// </summary>
internal sealed record SentryEnvelope(JsonElement Header, List<JsonElement> Events)
{
    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    private static ReadOnlySpan<byte> WhiteSpace => "\r\n\t "u8;

    /// <param name="body">The request's body.</param>
    /// <param name="limits">They bound the number of items, and the size of each piece of JSON.</param>
    /// <param name="onValues">Is told the number of values in each piece of JSON, and may throw to stop.</param>
    public static SentryEnvelope Parse(ReadOnlySpan<byte> body, Limits limits, Action<int>? onValues = null)
    {
        var rest = body.StartsWith(ByteOrderMark) ? body[ByteOrderMark.Length..] : body;
        var header = ReadObject(TakeLine(ref rest), "The envelope's header", limits, onValues);
        var events = new List<JsonElement>();

        rest = rest.TrimStart(WhiteSpace);
        for (var number = 1; !rest.IsEmpty; number++)
        {
            var itemHeader = ReadObject(TakeLine(ref rest), $"The header of item {number}", limits, onValues);
            var payload = TakePayload(ref rest, itemHeader, number);
            if (number > limits.BulkItems)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The number of items",
                    limits.BulkItems,
                    nameof(Limits.BulkItems)
                );
            }

            if (itemHeader.At("type").AsText() == "event")
            {
                events.Add(ReadObject(payload, $"The event in item {number}", limits, onValues));
            }

            rest = rest.TrimStart(WhiteSpace);
        }

        return new SentryEnvelope(header, events);
    }

    private static ReadOnlySpan<byte> TakePayload(
        scoped ref ReadOnlySpan<byte> rest,
        JsonElement itemHeader,
        int number
    )
    {
        var declaredLength = itemHeader.At("length");
        if (declaredLength.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
        {
            return TakeLine(ref rest);
        }

        if (Numbers.ParseId(declaredLength.AsText()) is not { } length || length > rest.Length)
        {
            throw RequestBody.Unreadable(
                $"The length of item {number} is no number of bytes, or more than the {rest.Length} that are left."
            );
        }

        return Take(ref rest, (int)length);
    }

    private static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> rest)
    {
        var lineBreak = rest.IndexOf((byte)'\n');
        if (lineBreak < 0)
        {
            return Take(ref rest, rest.Length);
        }

        var line = rest[..lineBreak];
        rest = rest[(lineBreak + 1)..];
        return line;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int length)
    {
        var taken = rest[..length];
        rest = rest[length..];
        return taken;
    }

    private static JsonElement ReadObject(ReadOnlySpan<byte> json, string what, Limits limits, Action<int>? onValues)
    {
        if (json.Length > limits.BodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                $"{what}, in bytes,",
                limits.BodyBytes,
                nameof(Limits.BodyBytes)
            );
        }

        var parsed = ParseJson(json, what);
        if (parsed.ValueKind != JsonValueKind.Object)
        {
            throw RequestBody.Unreadable($"{what} is not a JSON object.");
        }

        onValues?.Invoke(LooseJson.CountValues(parsed));
        return parsed;
    }

    private static JsonElement ParseJson(ReadOnlySpan<byte> json, string what)
    {
        try
        {
            return LooseJson.Parse(json);
        }
        catch (JsonException exception)
        {
            throw RequestBody.Unreadable($"{what} is not valid JSON, at byte {exception.BytePositionInLine + 1}.");
        }
    }
}
