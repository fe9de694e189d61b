using System.Text;
using System.Text.Unicode;

namespace Tandem.Data;

/// <summary>Turns bytes into UTF-8 by their byte-order mark or declared charset, and never guesses.</summary>
internal static class TextDecoder
{
    private static readonly Encoding Utf8Strict = new UTF8Encoding(true, true);

    // UTF-32's mark begins with UTF-16's, so it is tried first.
    private static readonly Encoding[] Marked =
    [
        Utf8Strict,
        new UTF32Encoding(false, true, true),
        new UTF32Encoding(true, true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
    ];

    /// <exception cref="FormatException">The bytes are not text in that encoding; the message gives the position.</exception>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string? charset)
    {
        var marked = Array.Find(Marked, candidate => bytes.Span.StartsWith(candidate.Preamble));
        var encoding = marked ?? Declared(charset?.Trim('"', ' '));
        var skipped = marked?.Preamble.Length ?? 0;
        var text = bytes[skipped..];
        if (encoding.CodePage == Utf8Strict.CodePage && Utf8.IsValid(text.Span))
        {
            return text;
        }

        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(text.Span));
        }
        catch (DecoderFallbackException exception)
        {
            throw new FormatException(
                $"Byte {skipped + exception.Index + 1} is not valid {encoding.WebName}. Save the text as UTF-8, or declare its charset, as in 'Content-Type: application/json; charset=windows-1252'."
            );
        }
    }

    private static Encoding Declared(string? charset)
    {
        if (string.IsNullOrEmpty(charset) || Spelling.Fold(charset) == "utf8")
        {
            return Utf8Strict;
        }

        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(
                charset,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            ) ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new FormatException($"The charset '{StorableText.Clip(charset, 40)}' is unknown. Send UTF-8.");
        }
    }
}
