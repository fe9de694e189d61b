using System.CommandLine;
using System.Diagnostics;

namespace Tandem.Host;

/// <summary>Runs made-up failures through a real boundary and prints what it does. It needs no database.</summary>
internal sealed class BoundaryDemonstration(IServiceProvider services)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    private enum Scenario
    {
        Basic,
        Retry,
        Circuit,
        Bulk,
    }

    public static Command Create(IServiceProvider services)
    {
        var scenario = new Argument<Scenario>("scenario")
        {
            Description = "basic, retry, circuit or bulk.",
            HelpName = "basic|retry|circuit|bulk",
        };
        var command = new Command("test", "Run a live demonstration of a boundary.") { scenario };
        command.SetAction(
            (parsed, _) =>
            {
                var show = new BoundaryDemonstration(services);
                return parsed.GetValue(scenario) switch
                {
                    Scenario.Basic => show.BasicAsync(),
                    Scenario.Retry => show.RetryAsync(),
                    Scenario.Circuit => show.CircuitAsync(),
                    _ => show.BulkAsync(),
                };
            }
        );
        return command;
    }

    private static Task<string> Fail(string message) =>
        throw new TandemException(ErrorCodes.TargetFailed, message).WithoutReporting();

    private static string Describe(RunResult<string> result) =>
        $"{(result.Succeeded ? $"'{result.Value}'" : $"{ErrorClassifier.CodeOf(result.Exception).Id} {result.Exception.Message}")} (attempts: {result.Attempts})";

    private async Task BasicAsync()
    {
        var boundary = Make(new() { Timeout = TimeSpan.FromMilliseconds(200) });
        Say($"A call that works: {Describe(await boundary.TryRunAsync(_ => Task.FromResult("fresh value")))}");
        Say(
            $"A call that fails, with a fallback: '{await boundary.RunOrDefaultAsync(_ => Fail("The service is down."), "fallback value")}'"
        );
        Say(
            "A call that hangs: "
                + Describe(
                    await boundary.TryRunAsync(async token =>
                    {
                        await Task.Delay(Timeout.Infinite, token);
                        return "never";
                    })
                )
        );
    }

    private async Task RetryAsync()
    {
        var boundary = Make(
            new() { Retry = RetryStrategy.Fast with { Strategy = Backoff.Exponential, MaxAttempts = 4 } }
        );
        services.GetRequiredService<AttemptLog>().Attempted += attempt =>
            Say($"Attempt {attempt.Attempt}: {Words.Of(attempt.Outcome)}");
        var calls = 0;
        Say(
            $"A call that fails twice: {Describe(await boundary.TryRunAsync(_ => ++calls < 3 ? Fail("Not yet.") : Task.FromResult("done")))}"
        );
        Say($"A call that always fails: {Describe(await boundary.TryRunAsync(_ => Fail("Still down.")))}");
    }

    private async Task CircuitAsync()
    {
        var pause = TimeSpan.FromSeconds(1);
        var boundary = Make(
            new()
            {
                Circuit = new() { MinimumCalls = 3, BreakDuration = pause },
            }
        );
        for (var call = 1; call <= 5; call++)
        {
            Say(
                $"Call {call}: {Describe(await boundary.TryRunAsync(_ => Fail("The service is down.")))}; circuit {Words.Of(boundary.State)}"
            );
        }

        await Task.Delay(pause * 1.1);
        Say(
            $"After the break: {Describe(await boundary.TryRunAsync(_ => Task.FromResult($"tried while {Words.Of(boundary.State)}")))}; circuit {Words.Of(boundary.State)}"
        );
    }

    private async Task BulkAsync()
    {
        var bulk = await Make(new())
            .RunEachAsync(
                Enumerable.Range(1, 10),
                (item, _) => item % 2 == 0 ? Fail($"Item {item} is bad.") : Task.FromResult("done"),
                maxErrorRate: 0.3
            );
        foreach (var (index, result) in bulk.Results.Index())
        {
            Say($"Item {index + 1}: {Describe(result)}");
        }

        Say(
            bulk.WasStopped ? "The run stopped, because more than 30% of the items failed." : "The run went to its end."
        );
    }

    private Boundary Make(BoundaryOptions options) =>
        new(
            "demonstration",
            options,
            services.GetRequiredService<AttemptLog>(),
            services.GetRequiredService<ErrorHandler>(),
            TimeProvider.System
        );

    private void Say(string line) => Console.WriteLine($"{_clock.ElapsedMilliseconds, 5} ms  {line}");
}
