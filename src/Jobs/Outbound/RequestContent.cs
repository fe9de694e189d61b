using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>The bytes of an outbound request's body, in the format and the encoding that its content type names.</summary>
internal sealed record RequestContent(byte[] Bytes, string ContentType)
{
    private const string JsonType = "application/json";
    private const string TextType = "text/plain; charset=utf-8";
    private const string FormType = "application/x-www-form-urlencoded";
    private const string MultipartType = "multipart/form-data";

    private static readonly string[] JsonLinesWords = ["ndjson", "jsonl", "json-lines", "ldjson"];

    /// <summary>Null if there is no body.</summary>
    /// <param name="body">Any JSON, which is converted.</param>
    /// <param name="text">Text to send as it is, in place of that.</param>
    /// <param name="contentType">Null for the default.</param>
    /// <exception cref="FormatException">The content type's charset cannot hold the body.</exception>
    public static RequestContent? From(JsonElement? body, string? text, string? contentType)
    {
        if (text is not null)
        {
            return Encode(text, contentType ?? TextType);
        }

        if (body is not { } json)
        {
            return null;
        }

        contentType ??= JsonType;
        var mediaType = MediaTypeOf(contentType);
        if (json.ValueKind == JsonValueKind.Object && mediaType == MultipartType)
        {
            var boundary = $"tandem-{Hashes.ShortSha256(json.GetRawText())}";
            return Encode(FormatMultipart(json, boundary), $"{MultipartType}; boundary={boundary}");
        }

        return Encode(Format(json, mediaType), contentType);
    }

    /// <summary>Why the body does not fit the content type in these headers, or null.</summary>
    public static string? FindError(JsonElement? body, string? text, Dictionary<string, string>? headers)
    {
        var contentType = headers
            ?.FirstOrDefault(header => header.Key.Equals("Content-Type", StringComparison.OrdinalIgnoreCase))
            .Value;
        if (body?.ValueKind == JsonValueKind.Array && MediaTypeOf(contentType) is FormType or MultipartType)
        {
            return "A form is made from an object, not from an array.";
        }

        try
        {
            // Without a content type it is UTF-8, which holds everything.
            if (contentType is not null)
            {
                From(body, text, contentType);
            }

            return null;
        }
        catch (FormatException exception)
        {
            return exception.Message;
        }
    }

    private static string MediaTypeOf(string? contentType) =>
        (contentType ?? JsonType).Split(';')[0].Trim().ToLowerInvariant();

    private static string Format(JsonElement json, string mediaType)
    {
        var isJsonLines = Array.Exists(JsonLinesWords, word => mediaType.Contains(word, StringComparison.Ordinal));
        if (json.ValueKind == JsonValueKind.String)
        {
            var text = json.GetString()!;
            var needsQuotes =
                mediaType.Contains("json", StringComparison.Ordinal) && !isJsonLines && !IsJsonDocument(text);
            return needsQuotes ? TandemJson.Compact(json) : text;
        }

        if (isJsonLines)
        {
            JsonElement[] lines = json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];
            return string.Concat(lines.Select(line => TandemJson.Compact(line) + "\n"));
        }

        if (mediaType == FormType && json.ValueKind == JsonValueKind.Object)
        {
            return string.Join(
                '&',
                FieldsOf(json, name: "").Select(field => $"{EscapeForForm(field.Name)}={EscapeForForm(field.Value)}")
            );
        }

        return TandemJson.Compact(json);
    }

    // A string such as "42" or "true" is more likely meant as that string than as JSON.
    private static bool IsJsonDocument(string text)
    {
        if (text.AsSpan().TrimStart() is not ['{' or '[', ..])
        {
            return false;
        }

        try
        {
            TandemJson.ParseElement(text);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    // An array of plain values repeats its name, as a form's checkboxes do. Anything deeper is written as in a[0][b].
    private static IEnumerable<(string Name, string Value)> FieldsOf(JsonElement json, string name) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(member => FieldsOf(member.Value, name == "" ? member.Name : $"{name}[{member.Name}]")),
            JsonValueKind.Array => json.EnumerateArray()
                .SelectMany(
                    (item, index) =>
                        FieldsOf(
                            item,
                            item.ValueKind is JsonValueKind.Object or JsonValueKind.Array
                                ? $"{name}[{Numbers.Format(index)}]"
                                : name
                        )
                ),
            JsonValueKind.String => [(name, json.GetString()!)],
            JsonValueKind.Null => [(name, "")],
            _ => [(name, json.GetRawText())],
        };

    private static string EscapeForForm(string text) =>
        Uri.EscapeDataString(text).Replace("%20", "+", StringComparison.Ordinal);

    private static string FormatMultipart(JsonElement json, string boundary)
    {
        var parts = FieldsOf(json, name: "")
            .Select(field =>
            {
                var name = new StringBuilder(field.Name).Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A");
                return $"--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{field.Value}\r\n";
            });
        return $"{string.Concat(parts)}--{boundary}--\r\n";
    }

    private static RequestContent Encode(string text, string contentType)
    {
        var charset = MediaTypeHeaderValue.TryParse(contentType, out var parsed) ? parsed.CharSet?.Trim('"') : null;
        try
        {
            return new RequestContent(EncodingOf(charset).GetBytes(text), contentType);
        }
        catch (EncoderFallbackException)
        {
            throw new FormatException($"It has characters that the charset {charset} lacks.");
        }
    }

    // A name that .NET does not know is most often a misspelling of UTF-8.
    private static Encoding EncodingOf(string? charset)
    {
        if (charset is null)
        {
            return Encoding.UTF8;
        }

        var strict = EncoderFallback.ExceptionFallback;
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(charset, strict, DecoderFallback.ExceptionFallback)
                ?? Encoding.GetEncoding(charset, strict, DecoderFallback.ExceptionFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return Encoding.UTF8;
        }
    }
}
