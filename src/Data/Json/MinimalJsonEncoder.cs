using System.Buffers;
using System.Text.Encodings.Web;

namespace Tandem.Data;

/// <summary>
/// Escapes only what JSON requires, so that text comes back as it was sent; even the most relaxed built-in encoder
/// escapes emoji and rare scripts. The output is not safe to inline in a page.
/// </summary>
internal sealed class MinimalJsonEncoder : JavaScriptEncoder
{
    // The control characters, the quote and the backslash.
    private static readonly byte[] AsciiToEscape =
    [
        .. Enumerable.Range(0, ' ').Select(control => (byte)control),
        (byte)'"',
        (byte)'\\',
    ];
    private static readonly SearchValues<byte> BytesToEscape = SearchValues.Create(AsciiToEscape);
    private static readonly SearchValues<char> CharsToEscape = SearchValues.Create(
        AsciiToEscape.SelectArray(ascii => (char)ascii)
    );

    // The length of \u0000.
    public override int MaxOutputCharactersPerInputCharacter => 6;

    public override bool WillEncode(int unicodeScalar) => unicodeScalar is < ' ' or '"' or '\\';

    public override int FindFirstCharacterToEncodeUtf8(ReadOnlySpan<byte> utf8Text) =>
        utf8Text.IndexOfAny(BytesToEscape);

    // Surrogates are passed to the base class too, which keeps whole pairs and replaces halves.
    public override unsafe int FindFirstCharacterToEncode(char* text, int textLength)
    {
        var span = new ReadOnlySpan<char>(text, textLength);
        var firstToEscape = span.IndexOfAny(CharsToEscape);
        var firstSurrogate = span.IndexOfAnyInRange('\uD800', '\uDFFF');

        // Unsigned, -1 for "not found" is the largest value, so it is returned only if neither was found.
        return (int)Math.Min((uint)firstToEscape, (uint)firstSurrogate);
    }

    // The base class goes character by character from the first escape on, which is slow for a stack trace.
    public override OperationStatus Encode(
        ReadOnlySpan<char> source,
        Span<char> destination,
        out int charsConsumed,
        out int charsWritten,
        bool isFinalBlock = true
    )
    {
        var mayNotFit = destination.Length < (long)source.Length * MaxOutputCharactersPerInputCharacter;
        if (mayNotFit || source.ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            return base.Encode(source, destination, out charsConsumed, out charsWritten, isFinalBlock);
        }

        charsConsumed = source.Length;
        charsWritten = 0;
        for (var next = source.IndexOfAny(CharsToEscape); next >= 0; next = source.IndexOfAny(CharsToEscape))
        {
            source[..next].CopyTo(destination[charsWritten..]);
            charsWritten += next;

            UnsafeRelaxedJsonEscaping.Encode(
                source.Slice(next, 1),
                destination[charsWritten..],
                out _,
                out var escapeLength
            );
            charsWritten += escapeLength;
            source = source[(next + 1)..];
        }

        source.CopyTo(destination[charsWritten..]);
        charsWritten += source.Length;
        return OperationStatus.Done;
    }

    public override unsafe bool TryEncodeUnicodeScalar(
        int unicodeScalar,
        char* buffer,
        int bufferLength,
        out int numberOfCharactersWritten
    ) =>
        UnsafeRelaxedJsonEscaping.TryEncodeUnicodeScalar(
            unicodeScalar,
            buffer,
            bufferLength,
            out numberOfCharactersWritten
        );
}
