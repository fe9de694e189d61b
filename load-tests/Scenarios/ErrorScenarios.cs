namespace Tandem.LoadTests;

internal static class ErrorScenarios
{
    private const string Counted = "SELECT coalesce(sum(count), 0)::bigint FROM tandem.error_pattern";
    private static readonly string Event = TandemJson.Write(
        new
        {
            type = "System.InvalidOperationException",
            message = "Order 4711 could not be charged after 3 attempts",
            stackTrace = string.Join(
                '\n',
                Enumerable
                    .Range(0, 20)
                    .Select(n =>
                        $"   at Shop.Orders.Checkout.Step{n}(Order order) in /src/Shop/Orders/Checkout.cs:line {n + 100}"
                    )
            ),
            service = Site.Run,
            context = new { userId = "u7", cart = 12 },
        }
    );

    /// <summary>One event of 2 KB a request. Tandem's rate counts the time until the last is in its pattern.</summary>
    public static HttpScenario Ingest { get; } =
        new(
            "Error events stored and counted",
            "events/s",
            Work.Of("POST", "/api/errors", Event),
            "one INSERT each",
            Work.Of("POST", "/errors", Event),
            Goal.AtLeast(1)
        )
        {
            Count = async site =>
                (await site.GetAsync($"/api/errors/patterns?service={Site.Run}"))["items"]!
                    .AsArray()
                    .Sum(pattern => (long)pattern!["count"]!),
            IsDeferred = true,
        };

    public static async Task StormAsync(Bench bench)
    {
        const int Errors = 100_000;
        await using var node = await TandemNode.StartAsync(
            await bench.Databases.CreateAsync(),
            "Errors:LogsPerMinute=1"
        );
        var handler = node.Services.GetRequiredService<ErrorHandler>();
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var most = 0L;
        for (var n = 1; n <= Errors; n++)
        {
            handler.Handle(
                new TandemException(ErrorCodes.Timeout, $"Order {n} timed out. {new string('x', 1000)}"),
                new("storm", "job")
            );
            most = n % 10_000 == 0 ? Math.Max(most, GC.GetTotalMemory(forceFullCollection: true) - before) : most;
        }

        await Bench.UntilAsync(
            node.Database,
            $"SELECT ({Counted}) + dropped = {Errors} FROM tandem.error_inbox",
            TimeSpan.FromMilliseconds(200)
        );
        bench.Add(
            "Heap growth in a storm of 100,000",
            "MB",
            most / 1e6,
            "the buffer's bound",
            new ErrorSettings().BufferBytes / 1e6,
            Goal.AtMost(2)
        );
    }

    public static async Task ListAsync(Bench bench)
    {
        await using var usual = await SeedAsync(bench, 100_000);
        await using var large = await SeedAsync(bench, 1_000_000);
        var times = await bench.AlternateAsync(
            new("1,000,000 events", null, () => TimeAsync(large)),
            new("100,000 events", null, () => TimeAsync(usual))
        );
        bench.Add("List of patterns over 1,000,000 events", "ms", times[0], "over 100,000", times[1], Goal.AtMost(2));

        static async Task<Sample> TimeAsync(TandemNode node)
        {
            using var site = Site.At(node.Url);
            var watch = Stopwatch.StartNew();
            for (var call = 0; call < 200; call++)
            {
                Bench.Verify(
                    (await site.GetAsync("/api/errors/patterns?sort=count"))["items"]!.AsArray().Count == 100,
                    "a whole page is listed"
                );
            }

            return watch.Elapsed.TotalMilliseconds / 200;
        }
    }

    private static async Task<TandemNode> SeedAsync(Bench bench, int events)
    {
        var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync(), "Errors:SamplesPerPattern=10000");
        await node.ReportErrorsAsync(events);

        await node.Database.ExecuteAsync("VACUUM ANALYZE tandem.error_pattern, tandem.error_hour");
        return node;
    }
}
