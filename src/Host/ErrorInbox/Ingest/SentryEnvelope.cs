using System.Text.Json;

namespace Tandem.Host;

/// <summary>Sentry's envelope: a line of JSON, then items, each a line of JSON and a payload that has a length or ends with its line.</summary>
internal sealed record SentryEnvelope(JsonElement Header, List<JsonElement> Events)
{
    public static SentryEnvelope Parse(ReadOnlySpan<byte> body, Limits limits, Action<int>? onValues = null)
    {
        body = body.StartsWith("\uFEFF"u8) ? body[3..] : body;
        var envelope = new SentryEnvelope(Object(TakeLine(ref body), "The envelope's header"), []);
        for (var number = 1; !(body = body.TrimStart("\r\n\t "u8)).IsEmpty; number++)
        {
            var item = Object(TakeLine(ref body), $"The header of item {number}");
            var payload =
                item.At("length") is { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } ? TakeLine(ref body)
                : Numbers.ParseId(item.At("length").AsText()) is { } length && length <= body.Length
                    ? Take(ref body, (int)length)
                : throw RequestBody.Unreadable(
                    $"The length of item {number} is no number of bytes, or more than the {body.Length} that are left."
                );
            if (number > limits.BulkItems)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The number of items",
                    limits.BulkItems,
                    nameof(Limits.BulkItems)
                );
            }

            if (item.At("type").AsText() == "event")
            {
                envelope.Events.Add(Object(payload, $"The event in item {number}"));
            }
        }

        return envelope;

        JsonElement Object(ReadOnlySpan<byte> json, string what)
        {
            var parsed =
                json.Length <= limits.BodyBytes
                    ? ParseObject(json, what)
                    : throw Limits.Exceeded(
                        ErrorCodes.TooLarge,
                        $"{what}, in bytes,",
                        limits.BodyBytes,
                        nameof(Limits.BodyBytes)
                    );
            onValues?.Invoke(LooseJson.CountValues(parsed));
            return parsed;
        }
    }

    private static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> rest)
    {
        var line = Take(ref rest, rest.IndexOf((byte)'\n') is >= 0 and var end ? end : rest.Length);
        rest = rest.IsEmpty ? rest : rest[1..];
        return line;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int length)
    {
        var taken = rest[..length];
        rest = rest[length..];
        return taken;
    }

    private static JsonElement ParseObject(ReadOnlySpan<byte> json, string what)
    {
        try
        {
            return LooseJson.Parse(json) is { ValueKind: JsonValueKind.Object } parsed
                ? parsed
                : throw RequestBody.Unreadable($"{what} is not a JSON object.");
        }
        catch (JsonException exception)
        {
            throw RequestBody.Unreadable($"{what} is not valid JSON, at byte {exception.BytePositionInLine + 1}.");
        }
    }
}
