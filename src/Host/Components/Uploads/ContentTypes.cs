using System.Text;

namespace Tandem.Host;

/// <summary>Tells a file's type from its first bytes.</summary>
internal static class ContentTypes
{
    public const int BytesNeeded = 512;
    public const string Svg = "image/svg+xml";

    // In Latin-1, where ? stands for any byte.
    private static readonly (string Start, string Type)[] Signatures =
    [
        ("\u0089PNG\r\n\u001a\n", "image/png"),
        ("\u00ff\u00d8\u00ff", "image/jpeg"),
        ("GIF87a", "image/gif"),
        ("GIF89a", "image/gif"),
        ("RIFF????WEBP", "image/webp"),
        ("????ftypavif", "image/avif"),
        ("????ftyphei", "image/heic"),
        ("????ftypmif1", "image/heic"),
        ("II*\0", "image/tiff"),
        ("MM\0*", "image/tiff"),
        ("BM????\0\0\0\0", "image/bmp"),
        ("%PDF-", "application/pdf"),
        ("PK\u0003\u0004", "application/zip"),
        ("PK\u0005\u0006", "application/zip"),
        ("\u001f\u008b\b", "application/gzip"),
        ("????ftypqt", "video/quicktime"),
        ("????ftypM4A", "audio/mp4"),
        ("????ftyp", "video/mp4"),
        ("\u001aE\u00df\u00a3", "video/webm"),
        ("RIFF????WAVE", "audio/wav"),
        ("OggS\0", "audio/ogg"),
        ("fLaC", "audio/flac"),
        ("ID3\u0002", "audio/mpeg"),
        ("ID3\u0003", "audio/mpeg"),
        ("ID3\u0004", "audio/mpeg"),
        ("\u00ff\u00fb", "audio/mpeg"),
    ];

    public static string Of(byte[] start)
    {
        var raw = Encoding.Latin1.GetString(start);
        if (
            Array
                .Find(Signatures, known =>
                    raw.Length >= known.Start.Length
                    && known.Start.Zip(raw).All(pair => pair.First == '?' || pair.First == pair.Second)
                )
                .Type is
            { } type
        )
        {
            return type;
        }

        using var reader = new StreamReader(
            new MemoryStream(start),
            Encoding.Latin1,
            detectEncodingFromByteOrderMarks: true
        );
        var text = reader.ReadToEnd().TrimStart();
        return text.Any(c => c < ' ' && !char.IsWhiteSpace(c) && c is not ('\u001a' or '\u001b'))
                ? "application/octet-stream"
            : !text.StartsWith('<') ? "text/plain"
            : text.Contains("<svg", StringComparison.OrdinalIgnoreCase) ? Svg
            : text.StartsWith("<?xml", StringComparison.Ordinal) ? "application/xml"
            : "text/html";
    }
}
