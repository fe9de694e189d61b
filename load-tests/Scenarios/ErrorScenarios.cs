namespace Tandem.LoadTests;

/// <summary>Taking in error events over HTTP, holding a storm of them in memory, and listing their patterns.</summary>
internal static class ErrorScenarios
{
    private const int StackFrames = 20;
    private const int StormErrors = 100_000;
    private const int ErrorsPerHeapReading = 10_000;
    private const int ListCalls = 200;
    private const int PageSize = 100;

    private static readonly TimeSpan StormPollInterval = TimeSpan.FromMilliseconds(200);
    private static readonly string EventJson = CreateEventJson();

    /// <summary>One event of 2 KB a request. Tandem's rate counts the time until the last is in its pattern.</summary>
    public static HttpScenario Ingest { get; } =
        new()
        {
            Measure = "Error events stored and counted",
            Unit = "events/s",
            Ours = Workload.Of("POST", "/api/errors", EventJson),
            BaselineName = "one INSERT each",
            Baseline = Workload.Of("POST", "/errors", EventJson),
            Goal = Goal.AtLeast(1),
            CountEffects = CountEventsInPatternsAsync,
            IsDeferred = true,
        };

    /// <summary>How far the heap grows while errors are raised as fast as one thread can.</summary>
    public static async Task StormAsync(Bench bench)
    {
        var connectionString = await bench.Databases.CreateAsync();
        await using var node = await TandemNode.StartAsync(connectionString, "Errors:LogsPerMinute=1");
        var handler = node.Services.GetRequiredService<ErrorHandler>();

        var heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        var maxGrowth = 0L;
        for (var number = 1; number <= StormErrors; number++)
        {
            var message = $"Order {number} timed out. {new string('x', 1000)}";
            handler.Handle(new TandemException(ErrorCodes.Timeout, message), new ErrorOrigin("storm", "job"));
            if (number % ErrorsPerHeapReading == 0)
            {
                var growth = GC.GetTotalMemory(forceFullCollection: true) - heapBefore;
                maxGrowth = Math.Max(maxGrowth, growth);
            }
        }

        // Every error must end up counted, either in its pattern or as dropped.
        var allCountedSql = $"""
            SELECT (SELECT coalesce(sum(count), 0)::bigint FROM tandem.error_pattern) + dropped = {StormErrors}
            FROM tandem.error_inbox
            """;
        await Bench.WaitUntilAsync(node.Database, allCountedSql, StormPollInterval);

        var growthMb = Megabytes.FromBytes(maxGrowth);
        var bufferMb = Megabytes.FromBytes(new ErrorSettings().BufferBytes);
        bench.Add("Heap growth in a storm of 100,000", "MB", growthMb, "the buffer's bound", bufferMb, Goal.AtMost(2));
    }

    /// <summary>The list of patterns over a million events, beside the same over a tenth of them.</summary>
    public static async Task ListAsync(Bench bench)
    {
        await using var smallNode = await StartNodeWithErrorsAsync(bench, 100_000);
        await using var largeNode = await StartNodeWithErrorsAsync(bench, 1_000_000);

        var (large, small) = await bench.AlternatePairAsync(
            new Contestant("1,000,000 events", () => MeasureListAsync(largeNode)),
            new Contestant("100,000 events", () => MeasureListAsync(smallNode))
        );
        bench.Add("List of patterns over 1,000,000 events", "ms", large, "over 100,000", small, Goal.AtMost(2));
    }

    private static string CreateEventJson()
    {
        var frames = Enumerable.Range(0, StackFrames).Select(FormatStackFrame);
        var errorEvent = new
        {
            type = "System.InvalidOperationException",
            message = "Order 4711 could not be charged after 3 attempts",
            stackTrace = string.Join('\n', frames),
            service = Site.RunId,
            context = new { userId = "u7", cart = 12 },
        };
        return TandemJson.Write(errorEvent);
    }

    private static string FormatStackFrame(int index) =>
        $"   at Shop.Orders.Checkout.Step{index}(Order order) in /src/Shop/Orders/Checkout.cs:line {index + 100}";

    private static async Task<long> CountEventsInPatternsAsync(Site site)
    {
        var page = await site.GetAsync($"/api/errors/patterns?service={Site.RunId}");
        return page["items"]!.AsArray().Sum(pattern => (long)pattern!["count"]!);
    }

    private static async Task<TandemNode> StartNodeWithErrorsAsync(Bench bench, int events)
    {
        var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync(), "Errors:SamplesPerPattern=10000");
        await node.ReportErrorsAsync(events);
        await node.Database.ExecuteAsync("VACUUM ANALYZE tandem.error_pattern, tandem.error_hour");
        return node;
    }

    private static async Task<Sample> MeasureListAsync(TandemNode node)
    {
        using var site = Site.At(node.Url);
        var watch = Stopwatch.StartNew();
        for (var call = 0; call < ListCalls; call++)
        {
            var page = await site.GetAsync("/api/errors/patterns?sort=count");
            Bench.Verify(page["items"]!.AsArray().Count == PageSize, "a whole page is listed");
        }

        return watch.Elapsed.TotalMilliseconds / ListCalls;
    }
}
