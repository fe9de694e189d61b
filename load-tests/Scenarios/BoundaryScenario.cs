using Polly;

namespace Tandem.LoadTests;

/// <summary>A call that succeeds at once, through a boundary and through a bare Polly pipeline with the same three steps.</summary>
internal static class BoundaryScenario
{
    private const int Calls = 3_000_000;

    public static async Task RunAsync(Bench bench)
    {
        await using var app = WebApplication.CreateBuilder().AddTandem().Build();
        var boundary = app.Services.GetRequiredService<Boundaries>()["externalService"];
        var bare = new ResiliencePipelineBuilder()
            .AddRetry(new())
            .AddCircuitBreaker(new())
            .AddTimeout(boundary.Options.Timeout!.Value)
            .Build();

        Task<Sample> Ours() => NanosecondsPerCallAsync(() => boundary.RunAsync(static _ => Task.FromResult(1)));
        Task<Sample> Theirs() => NanosecondsPerCallAsync(() => bare.ExecuteAsync(static _ => new ValueTask<int>(1)));
        var figures = await bench.AlternateAsync(new("Tandem", null, Ours), new("Polly", null, Theirs));
        bench.Add("Boundary, happy path", "ns", figures[0], "bare Polly", figures[1], Goal.AtMost(1.5));
    }

    private static async Task<Sample> NanosecondsPerCallAsync(Func<ValueTask<int>> call)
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
