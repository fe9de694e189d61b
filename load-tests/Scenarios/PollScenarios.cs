namespace Tandem.LoadTests;

/// <summary>Reading a poll's value, and how often a poll with many viewers calls its source.</summary>
internal static class PollScenarios
{
    public static readonly string ValuePath = $"/poll/{Site.RunId}";

    private const int Viewers = 1000;

    // The last value that a viewer saw must be fewer than this many calls behind the source.
    private const int StalenessLimitInCalls = 12;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ReadInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ViewingDuration = TimeSpan.FromSeconds(20);

    public static HttpScenario Reads { get; } =
        new()
        {
            Measure = "Read of a poll",
            Unit = "requests/s",
            Ours = Workload.Of("GET", ValuePath),
            BaselineName = "a constant route",
            Baseline = Workload.Of("GET", "/constant"),
            Goal = Goal.AtLeast(0.6),
            SetUp = DefineAsync,
        };

    /// <summary>The site polls itself, so it must be allowed to call its own address.</summary>
    public static async Task DefineAsync(Site site)
    {
        var definition = TandemJson.Write(new { http = new { url = $"{site.Url}/health/live" }, interval = "1s" });
        await site.SendAsync(new Request("PUT", $"/api/polls/{Site.RunId}", definition));
        await site.GetAsync(ValuePath);
    }

    /// <summary>
    /// Three nodes, and 1,000 viewers who each read once a second. The source answers with its count of calls.
    /// </summary>
    public static async Task ViewersAsync(Bench bench)
    {
        await using var source = await BareApi.StartAsync(await bench.Databases.CreateAsync());
        var connectionString = await bench.Databases.CreateAsync();
        string[] settings =
        [
            $"Polls:source:Http:Url={source.Url}/calls",
            $"Polls:source:Interval={Durations.Format(PollInterval)}",
        ];
        await using var firstNode = await TandemNode.StartAsync(connectionString, settings);
        await using var secondNode = await TandemNode.StartAsync(connectionString, settings);
        await using var thirdNode = await TandemNode.StartAsync(connectionString, settings);

        using var sourceSite = Site.At(source.Url);
        using var firstSite = Site.At(firstNode.Url);
        using var secondSite = Site.At(secondNode.Url);
        using var thirdSite = Site.At(thirdNode.Url);
        Site[] sites = [firstSite, secondSite, thirdSite];

        var callsBefore = (int)await sourceSite.GetAsync("/calls");
        var watch = Stopwatch.StartNew();
        var viewers = Enumerable
            .Range(0, Viewers)
            .Select(index => ViewAsync(sites[index % sites.Length], startDelayMs: index, watch));
        var lastValues = await Task.WhenAll(viewers);
        var intervals = watch.Elapsed / PollInterval;
        var callsAfter = (int)await sourceSite.GetAsync("/calls");

        Bench.Verify(lastValues.Min() > callsAfter - StalenessLimitInCalls, "every viewer has seen a recent value");

        // Reading the count is itself a call.
        var calls = callsAfter - callsBefore - 1;
        bench.Add("Calls to the source, 3 nodes", "calls", calls, "intervals", intervals, Goal.AtLeast(0.95));
        bench.Add("Calls to the source, 3 nodes", "calls", calls, "intervals", intervals, Goal.AtMost(1.05));
    }

    /// <summary>Returns the last value that the viewer saw.</summary>
    private static async Task<int> ViewAsync(Site site, int startDelayMs, Stopwatch watch)
    {
        await Task.Delay(startDelayMs);

        var lastValue = 0;
        while (watch.Elapsed < ViewingDuration)
        {
            lastValue = (int)await site.GetAsync("/poll/config.source");
            await Task.Delay(ReadInterval);
        }

        return lastValue;
    }
}
