using System.Net;
using System.Net.Http.Headers;
using Tandem.Tests;

namespace Tandem.LoadTests;

/// <summary>
/// How long input past each limit takes to be sent and refused, beside the largest request that is accepted.
/// </summary>
internal static class LimitsScenario
{
    public static async Task RunAsync(Bench bench)
    {
        var site = await bench.Sites.GetTandemAsync(Databases.DefaultScale);
        var oversizedRequests = OversizedRequest.All();
        await site.SendAsync(
            new Request("PUT", OversizedRequest.HalfFullDocumentPath, OversizedRequest.HalfFullDocument)
        );

        var jobs = OversizedRequest.JsonArrayOf("""{"kind": "noop", "delay": "1d"}""", new Limits().BulkItems);
        var largestRequest = new Request("POST", "/api/jobs/bulk", $$"""{"jobs": {{jobs}}}""");
        List<Contestant> contestants =
        [
            new Contestant("10,000 jobs", () => TimeAsync(() => site.SendAsync(largestRequest))),
        ];
        foreach (var request in oversizedRequests)
        {
            contestants.Add(new Contestant(request.Name, () => TimeAsync(() => ExpectRefusalAsync(site, request))));
        }

        var times = await bench.AlternateAsync([.. contestants]);
        var acceptance = times[0];
        foreach (var (request, refusal) in oversizedRequests.Zip(times[1..]))
        {
            bench.Add($"Refusal of {request.Name}", "ms", refusal, "accepting 10,000 jobs", acceptance, Goal.AtMost(1));
        }
    }

    private static async Task<Sample> TimeAsync(Func<Task> call)
    {
        var watch = Stopwatch.StartNew();
        await call();
        return watch.Elapsed.TotalMilliseconds;
    }

    private static async Task ExpectRefusalAsync(Site site, OversizedRequest request)
    {
        using var reply = await site.SendRawAsync(request.Method, request.Path, CreateContent(request));

        var expectation = $"{request.Name} is refused, naming {request.Limit}";
        Bench.Verify(
            reply.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge,
            expectation
        );

        var body = await reply.Content.ReadAsStringAsync();
        Bench.Verify(body.Contains(request.Limit, StringComparison.Ordinal), expectation);
    }

    private static ByteArrayContent? CreateContent(OversizedRequest request)
    {
        if (request.Body is null)
        {
            return null;
        }

        var content = new ByteArrayContent(request.Body);
        content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        if (request.Header?.Split(": ") is [var name, var value])
        {
            content.Headers.Remove(name);
            content.Headers.Add(name, value);
        }

        return content;
    }
}
