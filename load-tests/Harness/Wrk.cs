using System.Globalization;

namespace Tandem.LoadTests;

/// <summary>wrk, for where a .NET client would take the cores that the server needs.</summary>
internal static class Wrk
{
    public const int Connections = 64;

    /// <summary>Returns the requests that were answered, and their rate. One that fails fails the run.</summary>
    public static async Task<(long Requests, Sample Rate)> RunAsync(Site site, Request request, TimeSpan length)
    {
        var path = new Uri(site.Url).AbsolutePath.TrimEnd('/') + request.Path;
        var keys = path.Contains("%d", StringComparison.Ordinal) ? site.Keys : 1;
        var output = await Programs.RunAsync(
            "wrk",
            [
                "-t1",
                $"-c{Connections}",
                $"-d{length.TotalSeconds}s",
                "--timeout",
                "30s",
                "-s",
                "requests.lua",
                site.Url,
                "--",
                request.Method,
                path,
                Numbers.Text(keys),
                request.Body ?? "",
            ],
            ("TANDEM_KEY", site.Key),
            length
        );
        var figures = output
            .Trim()
            .Split('\n')[^1]
            .Split(' ')
            .SelectArray(figure => long.Parse(figure, CultureInfo.InvariantCulture));
        Bench.Verify(figures[1] == 0, $"no request to {request.Path} fails, but {figures[1]} did");
        return (figures[0], new(figures[0] * 1e6 / figures[2]) { P50Ms = figures[3] / 1e3, P99Ms = figures[4] / 1e3 });
    }
}
