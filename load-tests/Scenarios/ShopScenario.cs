namespace Tandem.LoadTests;

/// <summary>A visit to a shop: a polled rate, three products, two additions to a cart, and a checkout whose job is run.</summary>
internal static class ShopScenario
{
    private static readonly string Queue = $"{Site.Run}-shop";

    public static HttpScenario Visits { get; } =
        new(
            "Visits of seven requests",
            "visits/s",
            new(site =>
                VisitAsync(
                    site,
                    new("GET", PollScenarios.Path),
                    new("GET", $"/api/state/{Site.Run}.k%d"),
                    AddToCart,
                    Checkout(Queue, site.AnyKey())
                )
            ),
            "hand-written routes that run no job",
            new(site =>
                VisitAsync(
                    site,
                    new("GET", "/constant"),
                    new("GET", "/read/k%d"),
                    new("POST", "/increment/k%d"),
                    new("POST", "/checkout/k%d")
                )
            ),
            null
        )
        {
            SetUp = site => Task.WhenAll(StateScenarios.SeedAsync(site), PollScenarios.DefineAsync(site)),
            Count = site => ShippedAsync(site, Queue),
            IsDeferred = true,
            FixedRate = 30,
        };

    private static Request AddToCart =>
        new("POST", $"/api/state/{Site.Run}.cart%d/actions/increment", """{"path":"tea"}""");

    /// <summary>Lowers a product's stock, publishes an event and enqueues a job, in one commit.</summary>
    public static Request Checkout(string queue, string product) =>
        new(
            "POST",
            "/api/batch",
            $$$"""
            {"operations": [
              {"state": {"key": "{{{Site.Run}}}.k{{{product}}}", "action": "decrement", "path": "count"}},
              {"event": {"name": "{{{queue}}}", "data": "{{{product}}}"}},
              {"job": {"kind": "noop", "queue": "{{{queue}}}"}}]}
            """
        );

    public static async Task<long> ShippedAsync(Site site, string queue) =>
        (long)(await site.GetAsync($"/api/queues/{queue}"))["counts"]!["succeeded"]!;

    private static async Task<bool> VisitAsync(Site site, Request rate, Request product, Request add, Request checkout)
    {
        foreach (var request in new[] { rate, product, product, add, product, add, checkout })
        {
            if (await site.TrySendAsync(request) is null)
            {
                return false;
            }
        }

        return true;
    }
}
