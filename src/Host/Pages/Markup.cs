using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;

namespace Tandem.Host;

/// <summary>HTML from an interpolated string, in which everything but other markup is escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private const int EstimatedValueLength = 16;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder _html = new(literalLength + (EstimatedValueLength * formattedCount));

    /// <summary>Makes an interpolated string markup where the compiler would otherwise take it for a string.</summary>
    public static Markup Of(Markup markup) => markup;

    /// <summary>For HTML that a renderer has escaped already.</summary>
    public static Markup Trusted(string html)
    {
        var markup = new Markup(html.Length, 0);
        markup.AppendLiteral(html);
        return markup;
    }

    public void AppendLiteral(string html) => _html.Append(html);

    public void AppendFormatted(Markup? markup) => _html.Append(markup?._html);

    public void AppendFormatted(IEnumerable<Markup> parts) => _html.AppendJoin("", parts);

    public void AppendFormatted(string? text) => _html.Append(Encoder.Encode(text ?? ""));

    public override string ToString() => _html?.ToString() ?? "";
}
