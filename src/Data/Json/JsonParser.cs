using System.Text;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>Parses JSON from outside. What it accepts can be stored and read back unchanged.</summary>
internal static class JsonParser
{
    private const int ValuesAtOnce = 4096;

    /// <summary><paramref name="onValues"/> hears how many more values were found before any is parsed, and may refuse them.</summary>
    /// <exception cref="FormatException">The text is not JSON; the message names the cause and the position.</exception>
    /// <exception cref="TandemException">The text nests deeper than <paramref name="nesting"/>, or it or one of its members is an array of more than <paramref name="bulkItems"/>.</exception>
    public static JsonElement Parse(
        ReadOnlySpan<byte> utf8,
        int nesting,
        int bulkItems = int.MaxValue,
        Action<int>? onValues = null
    )
    {
        if (utf8.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new FormatException("It is empty, but JSON is expected.");
        }

        if (utf8[..Math.Min(2, utf8.Length)].Contains((byte)0))
        {
            throw new FormatException(
                "It starts with a zero byte, so it may be UTF-16 without a byte-order mark. Add the mark, declare the charset, or send UTF-8."
            );
        }

        Scan(utf8, nesting, bulkItems, onValues);
        return JsonElement.Parse(utf8, new JsonDocumentOptions { MaxDepth = nesting });
    }

    private static void Scan(ReadOnlySpan<byte> utf8, int nesting, int bulkItems, Action<int>? onValues)
    {
        var reader = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = nesting + 1 });
        var names = new Stack<HashSet<string>>();
        var items = 0;
        var itemDepth = -1;
        var values = 0;
        try
        {
            while (reader.Read())
            {
                // Counted here, since parsing millions of items takes many times their size in memory.
                if (reader.CurrentDepth < itemDepth || itemDepth < 0)
                {
                    items = 0;
                    itemDepth = reader is { TokenType: JsonTokenType.StartArray, CurrentDepth: <= 1 }
                        ? reader.CurrentDepth + 1
                        : -1;
                }
                else if (
                    reader.CurrentDepth == itemDepth
                    && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray)
                    && ++items > bulkItems
                )
                {
                    throw Limits.Exceeded(
                        ErrorCodes.LimitExceeded,
                        "The number of items",
                        bulkItems,
                        nameof(Limits.BulkItems)
                    );
                }

                if (
                    reader.TokenType
                        is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray)
                    && ++values % ValuesAtOnce == 0
                )
                {
                    onValues?.Invoke(ValuesAtOnce);
                }

                switch (reader.TokenType)
                {
                    case JsonTokenType.StartObject or JsonTokenType.StartArray when reader.CurrentDepth >= nesting:
                        throw Limits.Exceeded(
                            ErrorCodes.LimitExceeded,
                            $"The nesting at {Position(utf8, reader.TokenStartIndex)}",
                            nesting,
                            nameof(Limits.Nesting)
                        );
                    case JsonTokenType.StartObject:
                        names.Push([]);
                        break;
                    case JsonTokenType.EndObject:
                        names.Pop();
                        break;
                    case JsonTokenType.PropertyName when !names.Peek().Add(reader.GetString()!):
                        throw new FormatException(
                            $"The name '{StorableText.Clip(reader.GetString()!, 40)}' appears twice in one object, at {Position(utf8, reader.TokenStartIndex)}."
                        );
                    case JsonTokenType.String when reader.ValueIsEscaped:
                        _ = reader.GetString();
                        break;
                }
            }
        }
        catch (InvalidOperationException)
        {
            throw new FormatException(
                $"The string at {Position(utf8, reader.TokenStartIndex)} holds half of a surrogate pair."
            );
        }
        catch (JsonException exception)
        {
            var offset = OffsetOf(utf8, exception.LineNumber ?? 0, exception.BytePositionInLine ?? 0);
            throw new FormatException($"It is not valid JSON at {Position(utf8, offset)}: {Cause(utf8, offset)}.");
        }

        onValues?.Invoke(values % ValuesAtOnce);
    }

    // The reader's own message speaks of its options, and quotes input that may be a secret.
    private static string Cause(ReadOnlySpan<byte> utf8, int offset)
    {
        var before = utf8[..offset].TrimEnd(" \t\r\n"u8);
        Rune.DecodeFromUtf8(utf8[offset..], out var found, out _);
        return found.Value switch
        {
            _ when offset >= utf8.Length => "the text ends too early; a quote or a closing bracket is missing",
            '}' or ']' when before.EndsWith(","u8) => "a trailing comma is not allowed",
            '/' => "comments are not allowed",
            '\'' or '“' or '”' or '„' or '‘' or '’' => $"strings need straight double quotes, not {found}",
            _ when Rune.IsControl(found) => $"the control character U+{found.Value:X4} must be escaped",
            _ when Rune.IsWhiteSpace(found) || found.Value is 0x200B or 0xFEFF =>
                $"the invisible character U+{found.Value:X4} is not expected here",
            _ => $"'{found}' is not expected here",
        };
    }

    private static int OffsetOf(ReadOnlySpan<byte> utf8, long line, long bytesIntoLine)
    {
        var start = 0;
        for (; line > 0; line--)
        {
            start += utf8[start..].IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(utf8.Length, start + bytesIntoLine);
    }

    private static string Position(ReadOnlySpan<byte> utf8, long offset)
    {
        var before = utf8[..(int)offset];
        return $"line {before.Count((byte)'\n') + 1}, column {Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1}";
    }
}
