namespace Tandem.LoadTests;

internal static class PollScenarios
{
    public static readonly string Path = $"/poll/{Site.Run}";

    public static HttpScenario Reads { get; } =
        new(
            "Read of a poll",
            "requests/s",
            Work.Of("GET", Path),
            "a constant route",
            Work.Of("GET", "/constant"),
            Goal.AtLeast(0.6)
        )
        {
            SetUp = DefineAsync,
        };

    /// <summary>The site polls itself, so it must be allowed to call its own address.</summary>
    public static async Task DefineAsync(Site site)
    {
        await site.SendAsync(
            new(
                "PUT",
                $"/api/polls/{Site.Run}",
                TandemJson.Write(new { http = new { url = $"{site.Url}/health/live" }, interval = "1s" })
            )
        );
        await site.GetAsync(Path);
    }

    /// <summary>Three nodes, and 1,000 viewers who each read once a second. The source answers with its count of calls.</summary>
    public static async Task ViewersAsync(Bench bench)
    {
        var interval = TimeSpan.FromMilliseconds(250);
        var length = TimeSpan.FromSeconds(20);
        await using var source = await BareApi.StartAsync(await bench.Databases.CreateAsync());
        var database = await bench.Databases.CreateAsync();
        var settings = Polling($"{source.Url}/calls", Durations.Format(interval));
        await using TandemNode first = await TandemNode.StartAsync(database, settings),
            second = await TandemNode.StartAsync(database, settings),
            third = await TandemNode.StartAsync(database, settings);
        using Site counter = Site.At(source.Url),
            a = Site.At(first.Url),
            b = Site.At(second.Url),
            c = Site.At(third.Url);
        Site[] sites = [a, b, c];

        var before = (int)await counter.GetAsync("/calls");
        var watch = Stopwatch.StartNew();
        var seen = await Task.WhenAll(
            Enumerable
                .Range(0, 1000)
                .Select(async viewer =>
                {
                    var latest = 0;
                    await Task.Delay(viewer);
                    for (; watch.Elapsed < length; await Task.Delay(1000))
                    {
                        latest = (int)await sites[viewer % 3].GetAsync("/poll/config.source");
                    }

                    return latest;
                })
        );
        var ticks = watch.Elapsed / interval;
        var after = (int)await counter.GetAsync("/calls");
        Bench.Verify(seen.Min() > after - 12, "every viewer has seen a recent value");
        bench.Add("Calls to the source, 3 nodes", "calls", after - before - 1, "intervals", ticks, Goal.AtLeast(0.95));
        bench.Add("Calls to the source, 3 nodes", "calls", after - before - 1, "intervals", ticks, Goal.AtMost(1.05));
    }

    private static string[] Polling(string url, string interval) =>
        [$"Polls:source:Http:Url={url}", $"Polls:source:Interval={interval}"];
}
