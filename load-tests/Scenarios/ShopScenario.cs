namespace Tandem.LoadTests;

/// <summary>
/// A visit to a shop: a polled rate, three products, two additions to a cart, and a checkout whose job is run.
/// </summary>
internal static class ShopScenario
{
    private static readonly string Queue = $"{Site.RunId}-shop";

    public static HttpScenario Visits { get; } =
        new()
        {
            Measure = "Visits of seven requests",
            Unit = "visits/s",
            Ours = new Workload(VisitTandemAsync),
            BaselineName = "hand-written routes that run no job",
            Baseline = new Workload(VisitBaselineAsync),
            SetUp = site => Task.WhenAll(StateScenarios.SeedAsync(site), PollScenarios.DefineAsync(site)),
            CountEffects = CountSucceededJobsAsync,
            IsDeferred = true,
            FixedRate = 30,
        };

    /// <summary>Lowers a product's stock, publishes an event and enqueues a job, in one commit.</summary>
    public static Request Checkout(string queue, string product)
    {
        var body = $$$"""
            {"operations": [
              {"state": {"key": "{{{Site.RunId}}}.k{{{product}}}", "action": "decrement", "path": "count"}},
              {"event": {"name": "{{{queue}}}", "data": "{{{product}}}"}},
              {"job": {"kind": "noop", "queue": "{{{queue}}}"}}]}
            """;
        return new Request("POST", "/api/batch", body);
    }

    private static async Task<long> CountSucceededJobsAsync(Site site)
    {
        var queue = await site.GetAsync($"/api/queues/{Queue}");
        return (long)queue["counts"]!["succeeded"]!;
    }

    private static Task<bool> VisitTandemAsync(Site site)
    {
        return VisitAsync(
            site,
            readRate: new Request("GET", PollScenarios.ValuePath),
            readProduct: new Request("GET", $"/api/state/{Site.RunId}.k%d"),
            addToCart: new Request("POST", $"/api/state/{Site.RunId}.cart%d/actions/increment", """{"path":"tea"}"""),
            checkout: Checkout(Queue, site.RandomKey())
        );
    }

    private static Task<bool> VisitBaselineAsync(Site site)
    {
        return VisitAsync(
            site,
            readRate: new Request("GET", "/constant"),
            readProduct: new Request("GET", "/read/k%d"),
            addToCart: new Request("POST", "/increment/k%d"),
            checkout: new Request("POST", "/checkout/k%d")
        );
    }

    /// <summary>Returns false as soon as a request is shed.</summary>
    private static async Task<bool> VisitAsync(
        Site site,
        Request readRate,
        Request readProduct,
        Request addToCart,
        Request checkout
    )
    {
        Request[] requests = [readRate, readProduct, readProduct, addToCart, readProduct, addToCart, checkout];
        foreach (var request in requests)
        {
            if (await site.TrySendAsync(request) is null)
            {
                return false;
            }
        }

        return true;
    }
}
