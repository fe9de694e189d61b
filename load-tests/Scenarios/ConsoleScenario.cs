namespace Tandem.LoadTests;

/// <summary>The console's slowest page with a million jobs and a million events.</summary>
internal static class ConsoleScenario
{
    // With the 200,000 finished jobs of the large scale, these make a million.
    private const int QueuedJobs = 800_000;

    private static readonly LoadShape LoadPerPage = new(TimeSpan.FromMilliseconds(250), Clients: 1);

    private static readonly string[] Pages =
    [
        "",
        "/queues",
        "/polls",
        "/errors",
        "/errors/1",
        "/state",
        "/document?key=past1",
        "/events",
        "/circuits",
        "/migrations",
        "/keys",
    ];

    public static async Task RunAsync(Bench bench)
    {
        var databases = bench.Databases;
        await using var defaultNode = await TandemNode.StartAsync(await databases.CreateAsync(Databases.DefaultScale));
        await using var largeNode = await TandemNode.StartAsync(await databases.CreateAsync(Databases.LargeScale));
        await largeNode.PauseAsync();
        await largeNode.EnqueueAsync(QueuedJobs);
        await largeNode.Database.ExecuteAsync("VACUUM ANALYZE");

        var (large, baseline) = await bench.AlternatePairAsync(
            new Contestant("a million", () => MeasureSlowestPageAsync(largeNode)),
            new Contestant("the usual", () => MeasureSlowestPageAsync(defaultNode))
        );
        bench.Add("Slowest page with a million jobs and events", "ms", large, "the usual data", baseline);
    }

    private static async Task<Sample> MeasureSlowestPageAsync(TandemNode node)
    {
        using var site = Site.At(node.Url);
        List<double> medians = [];
        foreach (var page in Pages)
        {
            var request = new Request("GET", $"/console{page}");
            var step = new Step(page, async () => await site.TrySendAsync(request) is not null);
            var result = await Driver.RunAsync(step, LoadPerPage);
            Bench.Verify(result.Shed.Count == 0, $"{request.Path} is served");
            medians.Add(result.Served.PercentileMs(50));
        }

        return medians.Max();
    }
}
