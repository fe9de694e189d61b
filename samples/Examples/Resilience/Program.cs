using Tandem.Host;
using Tandem.Jobs;

var rates = BoundaryOptions.ExternalService with
{
    Timeout = TimeSpan.FromSeconds(3),
    Retry = RetryStrategy.Http with { MaxAttempts = 2 },
    Circuit = new CircuitOptions { MinimumCalls = 2, BreakDuration = TimeSpan.FromMinutes(5) },
};

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(tandem => tandem.AddBoundary("rates", rates));
builder.Services.AddHttpClient<RateClient>(http => http.BaseAddress = new Uri(builder.Configuration["Receiver"]!));

var app = builder.Build();
app.MapTandem();
app.MapGet("/rates/usd", (RateClient client) => client.GetUsdAsync());
return await app.RunTandemAsync(args);

public class RateClient(HttpClient http, Boundaries boundaries)
{
    private const decimal StandardRate = 1.10m;

    public Task<decimal> GetUsdAsync() =>
        boundaries["rates"].RunOrDefaultAsync(token => http.GetFromJsonAsync<decimal>("/usd", token), StandardRate);
}
