using System.IO.Compression;
using System.Security.Cryptography;

namespace Tandem.Host;

/// <summary>The embedded scripts and styles under <c>/_tandem/</c>.</summary>
internal static class Assets
{
    private const string Prefix = "Assets/";

    private static readonly Dictionary<string, Lazy<Asset>> ByName = typeof(Assets)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..], name => new Lazy<Asset>(() => Load(name)));

    public static void Map(IEndpointRouteBuilder app) => app.MapGet("/_tandem/{name}", Serve);

    private static IResult Serve(string name, HttpContext context)
    {
        var asset = (ByName.GetValueOrDefault(name) ?? throw TandemException.NotFound("asset", name)).Value;
        var headers = context.Response.Headers;
        var takesGzip = context
            .Request.GetTypedHeaders()
            .AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        headers.CacheControl = "no-cache";
        headers.Vary = "Accept-Encoding";
        headers.AccessControlAllowOrigin = "*";
        headers.ContentEncoding = takesGzip ? "gzip" : default;
        var type = Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            _ => "text/plain",
        };
        return Results.Bytes(
            takesGzip ? asset.Gzipped : asset.Bytes,
            $"{type}; charset=utf-8",
            entityTag: new(asset.Tag, isWeak: true)
        );
    }

    private static Asset Load(string name)
    {
        using MemoryStream plain = new(),
            packed = new();
        using var resource = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
        resource.CopyTo(plain);
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            plain.WriteTo(gzip);
        }

        return new(
            plain.ToArray(),
            packed.ToArray(),
            $"\"{Convert.ToHexStringLower(SHA256.HashData(plain.ToArray()), 0, 12)}\""
        );
    }

    private sealed record Asset(byte[] Bytes, byte[] Gzipped, string Tag);
}
