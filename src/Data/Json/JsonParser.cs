using System.Text;
using System.Text.Json;

namespace Tandem.Data;

/// <summary>Parses JSON from outside. What it accepts can be stored and read back unchanged.</summary>
internal static class JsonParser
{
    private const int ValuesPerReport = 4096;
    private const int ZeroWidthSpace = 0x200B;
    private const int ByteOrderMark = 0xFEFF;

    private static ReadOnlySpan<byte> WhiteSpace => " \t\r\n"u8;

    /// <param name="utf8">The text.</param>
    /// <param name="maxDepth">How deep objects and arrays may nest.</param>
    /// <param name="maxBulkItems">The most items in an array that is the root, or a member of the root.</param>
    /// <param name="onValues">
    /// Is told how many more values have been found, before any takes memory. It may throw to refuse them.
    /// </param>
    /// <exception cref="FormatException">
    /// The text is not JSON; the message names the cause and the position.
    /// </exception>
    /// <exception cref="TandemException">The text is over a limit.</exception>
    public static JsonElement Parse(
        ReadOnlySpan<byte> utf8,
        int maxDepth,
        int maxBulkItems = int.MaxValue,
        Action<int>? onValues = null
    )
    {
        if (utf8.Trim(WhiteSpace).IsEmpty)
        {
            throw new FormatException("It is empty, but JSON is expected.");
        }

        if (utf8[..Math.Min(2, utf8.Length)].Contains((byte)0))
        {
            throw new FormatException(
                "It starts with a zero byte, so it may be UTF-16 without a byte-order mark. "
                    + "Add the mark, declare the charset, or send UTF-8."
            );
        }

        Validate(utf8, maxDepth, maxBulkItems, onValues);
        return JsonElement.Parse(utf8, new JsonDocumentOptions { MaxDepth = maxDepth });
    }

    // This is a pass of its own, since parsing millions of items takes many times their size in memory.
    private static void Validate(ReadOnlySpan<byte> utf8, int maxDepth, int maxBulkItems, Action<int>? onValues)
    {
        // The reader allows one level more, so that the error for deep nesting is ours and names the setting.
        var reader = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = maxDepth + 1 });
        var namesOfOpenObjects = new Stack<HashSet<string>>();
        var bulkItems = new BulkItemCounter(maxBulkItems);
        var values = 0;
        try
        {
            while (reader.Read())
            {
                bulkItems.Count(reader.TokenType, reader.CurrentDepth);
                if (StartsValue(reader.TokenType))
                {
                    values++;
                    if (values % ValuesPerReport == 0)
                    {
                        onValues?.Invoke(ValuesPerReport);
                    }
                }

                ValidateToken(ref reader, utf8, maxDepth, namesOfOpenObjects);
            }
        }
        catch (InvalidOperationException)
        {
            throw new FormatException(
                $"The string at {DescribePosition(utf8, reader.TokenStartIndex)} holds half of a surrogate pair."
            );
        }
        catch (JsonException exception)
        {
            var offset = OffsetOf(utf8, exception.LineNumber ?? 0, exception.BytePositionInLine ?? 0);
            throw new FormatException(
                $"It is not valid JSON at {DescribePosition(utf8, offset)}: {DescribeSyntaxError(utf8, offset)}."
            );
        }

        onValues?.Invoke(values % ValuesPerReport);
    }

    private static void ValidateToken(
        ref Utf8JsonReader reader,
        ReadOnlySpan<byte> utf8,
        int maxDepth,
        Stack<HashSet<string>> namesOfOpenObjects
    )
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray when reader.CurrentDepth >= maxDepth:
                throw Limits.Exceeded(
                    ErrorCodes.LimitExceeded,
                    $"The nesting at {DescribePosition(utf8, reader.TokenStartIndex)}",
                    maxDepth,
                    nameof(Limits.Nesting)
                );
            case JsonTokenType.StartObject:
                namesOfOpenObjects.Push([]);
                break;
            case JsonTokenType.EndObject:
                namesOfOpenObjects.Pop();
                break;
            case JsonTokenType.PropertyName:
                var name = reader.GetString()!;
                if (!namesOfOpenObjects.Peek().Add(name))
                {
                    var position = DescribePosition(utf8, reader.TokenStartIndex);
                    throw new FormatException(
                        $"The name '{StorableText.Truncate(name, 40)}' appears twice in one object, at {position}."
                    );
                }

                break;
            case JsonTokenType.String when reader.ValueIsEscaped:
                // Unescaping throws InvalidOperationException for half of a surrogate pair.
                reader.GetString();
                break;
        }
    }

    private static bool StartsValue(JsonTokenType token) =>
        token is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray);

    // The reader's own message speaks of its options, and quotes input that may be a secret.
    private static string DescribeSyntaxError(ReadOnlySpan<byte> utf8, int offset)
    {
        if (offset >= utf8.Length)
        {
            return "the text ends too early; a quote or a closing bracket is missing";
        }

        var followsComma = utf8[..offset].TrimEnd(WhiteSpace).EndsWith(","u8);
        Rune.DecodeFromUtf8(utf8[offset..], out var found, out _);
        var isInvisible = Rune.IsWhiteSpace(found) || found.Value is ZeroWidthSpace or ByteOrderMark;
        return found.Value switch
        {
            '}' or ']' when followsComma => "a trailing comma is not allowed",
            '/' => "comments are not allowed",
            '\'' or '“' or '”' or '„' or '‘' or '’' => $"strings need straight double quotes, not {found}",
            _ when Rune.IsControl(found) => $"the control character U+{found.Value:X4} must be escaped",
            _ when isInvisible => $"the invisible character U+{found.Value:X4} is not expected here",
            _ => $"'{found}' is not expected here",
        };
    }

    private static int OffsetOf(ReadOnlySpan<byte> utf8, long lineIndex, long bytesIntoLine)
    {
        var lineStart = 0;
        for (var line = 0; line < lineIndex; line++)
        {
            lineStart += utf8[lineStart..].IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(utf8.Length, lineStart + bytesIntoLine);
    }

    private static string DescribePosition(ReadOnlySpan<byte> utf8, long offset)
    {
        var before = utf8[..(int)offset];
        var lineStart = before.LastIndexOf((byte)'\n') + 1;
        var line = before.Count((byte)'\n') + 1;
        var column = Encoding.UTF8.GetCharCount(before[lineStart..]) + 1;
        return $"line {line}, column {column}";
    }

    /// <summary>Limits the items of each bulk array: one that is the root, or a member of the root object.</summary>
    private struct BulkItemCounter(int maxItems)
    {
        // The depth of the current bulk array's items, or null outside of one.
        private int? _itemDepth;
        private int _items;

        public void Count(JsonTokenType token, int depth)
        {
            if (_itemDepth is null || depth < _itemDepth)
            {
                var startsBulkArray = token == JsonTokenType.StartArray && depth <= 1;
                _itemDepth = startsBulkArray ? depth + 1 : null;
                _items = 0;
                return;
            }

            if (depth != _itemDepth || !StartsValue(token))
            {
                return;
            }

            _items++;
            if (_items > maxItems)
            {
                throw Limits.Exceeded(
                    ErrorCodes.LimitExceeded,
                    "The number of items",
                    maxItems,
                    nameof(Limits.BulkItems)
                );
            }
        }
    }
}
