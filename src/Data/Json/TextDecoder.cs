using System.Text;
using System.Text.Unicode;

namespace Tandem.Data;

/// <summary>Turns bytes into UTF-8 by their byte-order mark or declared charset, and never guesses.</summary>
internal static class TextDecoder
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: true,
        throwOnInvalidBytes: true
    );

    // UTF-32's byte-order mark begins with UTF-16's, so it is tried first.
    private static readonly Encoding[] EncodingsWithMark =
    [
        StrictUtf8,
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
    ];

    /// <exception cref="FormatException">
    /// The bytes are not text in that encoding; the message gives the position.
    /// </exception>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string? charset)
    {
        var markedEncoding = Array.Find(EncodingsWithMark, candidate => bytes.Span.StartsWith(candidate.Preamble));
        var encoding = markedEncoding ?? GetEncoding(charset?.Trim('"', ' '));
        var markLength = markedEncoding?.Preamble.Length ?? 0;
        var text = bytes[markLength..];
        if (encoding.CodePage == StrictUtf8.CodePage && Utf8.IsValid(text.Span))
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
                $"Byte {markLength + exception.Index + 1} is not valid {encoding.WebName}. Save the text as UTF-8, "
                    + "or declare its charset, as in 'Content-Type: application/json; charset=windows-1252'."
            );
        }
    }

    private static Encoding GetEncoding(string? charset)
    {
        if (string.IsNullOrEmpty(charset) || Spelling.Normalize(charset) == "utf8")
        {
            return StrictUtf8;
        }

        var encoderFallback = EncoderFallback.ExceptionFallback;
        var decoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(charset, encoderFallback, decoderFallback)
                ?? Encoding.GetEncoding(charset, encoderFallback, decoderFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new FormatException($"The charset '{StorableText.Truncate(charset, 40)}' is unknown. Send UTF-8.");
        }
    }
}
