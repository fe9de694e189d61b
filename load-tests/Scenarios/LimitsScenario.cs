using Tandem.Tests;

namespace Tandem.LoadTests;

/// <summary>How long input past each limit takes to be refused, the sending of it included, beside the largest request that is accepted.</summary>
internal static class LimitsScenario
{
    public static async Task RunAsync(Bench bench)
    {
        var site = await bench.Sites.TandemAsync(Databases.Usual);
        var excesses = Excess.All();
        await site.SendAsync(new("PUT", Excess.Half, Excess.HalfADocument));
        var accepted = new Request(
            "POST",
            "/api/jobs/bulk",
            $$"""{"jobs": {{Excess.Many("""{"kind": "noop", "delay": "1d"}""", new Limits().BulkItems)}}}"""
        );
        var times = await bench.AlternateAsync([
            new("10,000 jobs", null, () => TimeAsync(() => site.SendAsync(accepted))),
            .. excesses.Select(excess => new Peer(excess.Name, null, () => TimeAsync(() => RefuseAsync(site, excess)))),
        ]);
        foreach (var (excess, time) in excesses.Zip(times[1..]))
        {
            bench.Add($"Refusal of {excess.Name}", "ms", time, "accepting 10,000 jobs", times[0], Goal.AtMost(1));
        }
    }

    private static async Task<Sample> TimeAsync(Func<Task> call)
    {
        var watch = Stopwatch.StartNew();
        await call();
        return watch.Elapsed.TotalMilliseconds;
    }

    private static async Task RefuseAsync(Site site, Excess excess)
    {
        var content = excess.Body is null
            ? null
            : new ByteArrayContent(excess.Body) { Headers = { ContentType = new("application/json") } };
        if (excess.Header?.Split(": ") is [var name, var value])
        {
            content!.Headers.Remove(name);
            content.Headers.Add(name, value);
        }

        using var reply = await site.ExchangeAsync(excess.Method, excess.Path, content);
        Bench.Verify(
            (int)reply.StatusCode is 400 or 413
                && (await reply.Content.ReadAsStringAsync()).Contains(excess.Limit, StringComparison.Ordinal),
            $"{excess.Name} is refused, naming {excess.Limit}"
        );
    }
}
