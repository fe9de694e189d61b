using System.Net;
using Tandem.Data;
using Tandem.Host;
using Tandem.Jobs;

public static class Prices
{
    // begin-snippet: resilience-fallback
    public static Task<decimal> GetRateAsync(Boundaries boundaries, HttpClient http, IState state)
    {
        return boundaries["rates"]
            .RunOrFallBackAsync(
                token => http.GetFromJsonAsync<decimal>("/usd", token),
                (exception, token) => state.GetAsync<decimal>("last-known-rates", "usd")
            );
    }

    // end-snippet

    // begin-snippet: resilience-each
    public static async Task<int> CountAvailableRatesAsync(Boundaries boundaries, HttpClient http, string[] currencies)
    {
        var outcome = await boundaries["rates"]
            .RunEachAsync(
                currencies,
                (currency, token) => http.GetFromJsonAsync<decimal>($"/{currency}", token),
                maxErrorRate: 0.2,
                parallelism: 4
            );
        return outcome.Results.Count(result => result.Succeeded);
    }

    // end-snippet

    // begin-snippet: resilience-route
    public static void MapPrices(WebApplication app)
    {
        app.MapGet("/prices/{sku}", (string sku, IState state) => state.GetAsync<decimal>("prices", sku))
            .WithTandem()
            .WithBoundary("ui");
    }

    // end-snippet

    // begin-snippet: resilience-retry
    public static async Task<string?> DownloadPriceListAsync(Retries retries, HttpClient http, ILogger logger)
    {
        var result = await retries.RunAsync(
            "download-prices", // A name for the statistics.
            RetryStrategy.Http,
            token => http.GetStringAsync("/prices.csv", token)
        );
        if (!result.Succeeded)
        {
            logger.LogWarning(result.Exception, "Gave up after {Attempts} attempts", result.Attempts);
        }

        return result.Value;
    }

    // end-snippet

    // begin-snippet: resilience-retry-after
    public static void ThrowIfRateLimited(HttpResponseMessage response)
    {
        if (response.StatusCode == HttpStatusCode.TooManyRequests && response.Headers.RetryAfter?.Delta is { } wait)
        {
            throw new TandemException(ErrorCodes.RateLimited).WithRetryDelay(wait);
        }
    }
    // end-snippet
}
