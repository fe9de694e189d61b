using System.Buffers;
using System.Text.Encodings.Web;

namespace Tandem.Data;

/// <summary>
/// Escapes only what JSON requires, so that text comes back as it was sent; even the most relaxed built-in encoder
/// escapes emoji and rare scripts. The output is not safe to inline in a page.
/// </summary>
internal sealed class MinimalEscaping : JavaScriptEncoder
{
    private static readonly byte[] Required =
    [
        .. Enumerable.Range(0, ' ').Select(control => (byte)control),
        (byte)'"',
        (byte)'\\',
    ];
    private static readonly SearchValues<byte> RequiredBytes = SearchValues.Create(Required);
    private static readonly SearchValues<char> RequiredChars = SearchValues.Create(
        Required.SelectArray(ascii => (char)ascii)
    );

    public override int MaxOutputCharactersPerInputCharacter => 6;

    public override bool WillEncode(int unicodeScalar) => unicodeScalar is < ' ' or '"' or '\\';

    public override int FindFirstCharacterToEncodeUtf8(ReadOnlySpan<byte> utf8Text) =>
        utf8Text.IndexOfAny(RequiredBytes);

    // Surrogates are passed to the base class too, which keeps whole pairs and replaces halves.
    public override unsafe int FindFirstCharacterToEncode(char* text, int textLength)
    {
        var span = new ReadOnlySpan<char>(text, textLength);
        return (int)Math.Min((uint)span.IndexOfAny(RequiredChars), (uint)span.IndexOfAnyInRange('\uD800', '\uDFFF'));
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
        if (
            destination.Length < (long)source.Length * MaxOutputCharactersPerInputCharacter
            || source.ContainsAnyInRange('\uD800', '\uDFFF')
        )
        {
            return base.Encode(source, destination, out charsConsumed, out charsWritten, isFinalBlock);
        }

        charsConsumed = source.Length;
        charsWritten = 0;
        for (; source.IndexOfAny(RequiredChars) is >= 0 and var plain; source = source[(plain + 1)..])
        {
            source[..plain].CopyTo(destination[charsWritten..]);
            UnsafeRelaxedJsonEscaping.Encode(
                source.Slice(plain, 1),
                destination[(charsWritten + plain)..],
                out _,
                out var escaped
            );
            charsWritten += plain + escaped;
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
