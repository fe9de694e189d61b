using Tandem.Host;
using Tandem.Jobs;

var ratesBoundary = new BoundaryOptions
{
    Retry = RetryStrategy.Http with { MaxAttempts = 3, Delay = TimeSpan.FromMilliseconds(50) },
    Timeout = TimeSpan.FromSeconds(10), // For each attempt.
    Circuit = new CircuitOptions { MinimumCalls = 6, FailureRatio = 0.8 },
};

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem => tandem.AddBoundary("rates", ratesBoundary));
builder.Services.AddHttpClient();

var app = builder.Build();
app.MapTandem();
app.MapGet("/rate", GetRateAsync).WithTandem();

// A stand-in for the other company's API. Two calls in three fail, and all fail while it is down.
var calls = 0;
var isDown = false;
app.MapPut("/fake/down/{value}", (bool value) => isDown = value);
app.MapGet("/fake/usd", GetFakeRate);

return await app.RunTandemAsync(args);

async Task<IResult> GetRateAsync(Boundaries boundaries, HttpClient http, CancellationToken cancellationToken)
{
    var url = $"{app.Urls.First()}/fake/usd";
    var attempts = 0;
    var usd = await boundaries["rates"].RunAsync(FetchAsync, cancellationToken);
    return Results.Ok(new { usd, attempts });

    // The timeout works by cancelling this token, so pass it on.
    Task<decimal> FetchAsync(CancellationToken token)
    {
        attempts++;
        return http.GetFromJsonAsync<decimal>(url, token);
    }
}

IResult GetFakeRate()
{
    if (isDown || Interlocked.Increment(ref calls) % 3 != 0)
    {
        return Results.StatusCode(503);
    }

    return Results.Ok(1.08m);
}
