using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>
/// A text without its URL, HTML and JSON escapes of punctuation, which hide the marks that give a secret away.
/// </summary>
internal sealed partial class UnescapedText
{
    // For each character of Text, and for its end, the position in the original.
    private readonly List<int> _origins = [];

    public UnescapedText(string original)
    {
        var text = new StringBuilder(original.Length);
        var position = 0;
        foreach (var escape in Escape().EnumerateMatches(original))
        {
            text.Append(original, position, escape.Index - position)
                .Append(Decode(original.AsSpan(escape.Index, escape.Length)));
            _origins.AddRange(Enumerable.Range(position, escape.Index - position + 1));
            position = escape.Index + escape.Length;
        }

        _origins.AddRange(Enumerable.Range(position, original.Length - position + 1));
        Text = text.Append(original, position, original.Length - position).ToString();
    }

    public string Text { get; }

    public static bool HasEscapes(string text) => Escape().IsMatch(text);

    public TextRange ToOriginal(TextRange range) => new(_origins[range.Start], _origins[range.End]);

    private static char Decode(ReadOnlySpan<char> escape) =>
        escape switch
        {
            @"\/" => '/',
            "&quot;" => '"',
            ['&', ..] => '\'',
            _ => (char)byte.Parse(escape[^2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture),
        };

    [GeneratedRegex(@"%[2-57][0-9A-Fa-f]|\\/|\\u00[23][0-9A-Fa-f]|&(?:quot|apos|#39|#x27);")]
    private static partial Regex Escape();
}
