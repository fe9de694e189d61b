using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;

namespace Tandem.LoadTests;

/// <summary>
/// A call that succeeds at once, through a boundary and through a bare Polly pipeline with the same three strategies.
/// </summary>
internal static class BoundaryScenario
{
    private const int Calls = 3_000_000;

    public static async Task RunAsync(Bench bench)
    {
        await using var app = WebApplication.CreateBuilder().AddTandem().Build();
        var boundary = app.Services.GetRequiredService<Boundaries>()["externalService"];
        var pipeline = new ResiliencePipelineBuilder()
            .AddRetry(new RetryStrategyOptions())
            .AddCircuitBreaker(new CircuitBreakerStrategyOptions())
            .AddTimeout(boundary.Options.Timeout!.Value)
            .Build();

        ValueTask<int> CallBoundary() => boundary.RunAsync(static _ => Task.FromResult(1));
        ValueTask<int> CallPipeline() => pipeline.ExecuteAsync(static _ => new ValueTask<int>(1));

        var (ours, baseline) = await bench.AlternatePairAsync(
            new Contestant("Tandem", () => MeasureNanosecondsPerCallAsync(CallBoundary)),
            new Contestant("Polly", () => MeasureNanosecondsPerCallAsync(CallPipeline))
        );
        bench.Add("Boundary, happy path", "ns", ours, "bare Polly", baseline, Goal.AtMost(1.5));
    }

    private static async Task<Sample> MeasureNanosecondsPerCallAsync(Func<ValueTask<int>> call)
    {
        var sum = 0;
        var watch = Stopwatch.StartNew();
        for (var i = 0; i < Calls; i++)
        {
            sum += await call();
        }

        Bench.Verify(sum == Calls, "every call returns its value");
        return watch.Elapsed.TotalNanoseconds / Calls;
    }
}
