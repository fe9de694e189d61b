namespace Tandem.LoadTests;

/// <summary>The console's slowest page with a million jobs and a million events.</summary>
internal static class ConsoleScenario
{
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
        await using var usual = await TandemNode.StartAsync(await bench.Databases.CreateAsync(Databases.Usual));
        await using var large = await TandemNode.StartAsync(await bench.Databases.CreateAsync(Databases.Large));
        await large.PauseAsync("default");
        await large.EnqueueAsync(800_000);
        await large.Database.ExecuteAsync("VACUUM ANALYZE");
        var times = await bench.AlternateAsync(
            new("a million", null, () => SlowestAsync(large)),
            new("the usual", null, () => SlowestAsync(usual))
        );
        bench.Add("Slowest page with a million jobs and events", "ms", times[0], "the usual data", times[1], null);
    }

    private static async Task<Sample> SlowestAsync(TandemNode node)
    {
        using var site = Site.At(node.Url);
        List<double> medians = [];
        foreach (var page in Pages)
        {
            var step = new Step(page, async () => await site.TrySendAsync(new("GET", $"/console{page}")) is not null);
            var outcome = await Driver.RunAsync(step, new(TimeSpan.FromMilliseconds(250), Clients: 1));
            Bench.Verify(outcome.Shed.Count == 0, $"/console{page} is served");
            medians.Add(outcome.Done.Percentile(50));
        }

        return medians.Max();
    }
}
