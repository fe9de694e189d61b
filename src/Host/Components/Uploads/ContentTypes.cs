using System.Text;

namespace Tandem.Host;

/// <summary>Tells a file's type from its first bytes.</summary>
internal static class ContentTypes
{
    public const int BytesNeeded = 512;
    public const string Svg = "image/svg+xml";

    // Each character is one byte in Latin-1, and ? stands for any byte. The first match wins.
    private static readonly (string Signature, string Type)[] Signatures =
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

    public static string Detect(byte[] firstBytes)
    {
        var latin1 = Encoding.Latin1.GetString(firstBytes);
        foreach (var (signature, type) in Signatures)
        {
            if (StartsWithSignature(latin1, signature))
            {
                return type;
            }
        }

        return DetectFromText(firstBytes);
    }

    private static bool StartsWithSignature(string latin1, string signature) =>
        latin1.Length >= signature.Length
        && signature.Zip(latin1).All(pair => pair.First == '?' || pair.First == pair.Second);

    private static string DetectFromText(byte[] firstBytes)
    {
        using var stream = new MemoryStream(firstBytes);
        using var reader = new StreamReader(stream, Encoding.Latin1, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().TrimStart();
        if (text.Any(IsBinary))
        {
            return "application/octet-stream";
        }

        if (!text.StartsWith('<'))
        {
            return "text/plain";
        }

        if (text.Contains("<svg", StringComparison.OrdinalIgnoreCase))
        {
            return Svg;
        }

        return text.StartsWith("<?xml", StringComparison.Ordinal) ? "application/xml" : "text/html";
    }

    // Of the control characters, text files have white space, DOS's end of file and the escape of terminal colours.
    private static bool IsBinary(char c) => c < ' ' && !char.IsWhiteSpace(c) && c is not ('\u001a' or '\u001b');
}
