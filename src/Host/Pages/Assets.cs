using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Net.Http.Headers;

namespace Tandem.Host;

/// <summary>The embedded scripts and styles under <c>/_tandem/</c>.</summary>
internal static class Assets
{
    private const string ResourcePrefix = "Assets/";
    private const int ETagHashBytes = 12;

    private static readonly Dictionary<string, Lazy<Asset>> ByName = typeof(Assets)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToDictionary(name => name[ResourcePrefix.Length..], name => new Lazy<Asset>(() => Load(name)));

    public static void Map(IEndpointRouteBuilder app) => app.MapGet("/_tandem/{name}", Serve);

    private static IResult Serve(string name, HttpContext context)
    {
        if (!ByName.TryGetValue(name, out var lazyAsset))
        {
            throw TandemException.NotFound("asset", name);
        }

        var asset = lazyAsset.Value;
        var useGzip = AcceptsGzip(context.Request);
        var headers = context.Response.Headers;
        headers.CacheControl = "no-cache";
        headers.Vary = "Accept-Encoding";
        headers.AccessControlAllowOrigin = "*";
        headers.ContentEncoding = useGzip ? "gzip" : null;

        // The tag is weak, since both encodings share it.
        return Results.Bytes(
            useGzip ? asset.Gzipped : asset.Bytes,
            $"{MediaTypeOf(name)}; charset=utf-8",
            entityTag: new EntityTagHeaderValue(asset.ETag, isWeak: true)
        );
    }

    private static bool AcceptsGzip(HttpRequest request) =>
        request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);

    private static string MediaTypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            _ => "text/plain",
        };

    private static Asset Load(string resourceName)
    {
        using var resource = typeof(Assets).Assembly.GetManifestResourceStream(resourceName)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);

        var hash = Convert.ToHexStringLower(SHA256.HashData(bytes), 0, ETagHashBytes);
        return new Asset(bytes, Gzip(bytes), ETag: $"\"{hash}\"");
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.SmallestSize))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }

    private sealed record Asset(byte[] Bytes, byte[] Gzipped, string ETag);
}
