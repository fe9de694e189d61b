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
        command.SetAction((parsed, _) => new BoundaryDemonstration(services).RunAsync(parsed.GetValue(scenario)));
        return command;
    }

    private static Task<string> Succeed(string value) => Task.FromResult(value);

    private static Task<string> Fail(string message) =>
        throw new TandemException(ErrorCodes.TargetFailed, message).WithoutReporting();

    private static async Task<string> HangAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(Timeout.Infinite, cancellationToken);
        return "never";
    }

    private static string Describe(RunResult<string> result)
    {
        if (result.Succeeded)
        {
            return $"'{result.Value}' (attempts: {result.Attempts})";
        }

        var code = ErrorClassifier.CodeOf(result.Exception);
        return $"{code.Id} {result.Exception.Message} (attempts: {result.Attempts})";
    }

    private Task RunAsync(Scenario scenario) =>
        scenario switch
        {
            Scenario.Basic => BasicAsync(),
            Scenario.Retry => RetryAsync(),
            Scenario.Circuit => CircuitAsync(),
            _ => BulkAsync(),
        };

    private async Task BasicAsync()
    {
        var boundary = CreateBoundary(new BoundaryOptions { Timeout = TimeSpan.FromMilliseconds(200) });

        var success = await boundary.TryRunAsync(_ => Succeed("fresh value"));
        Print($"A call that works: {Describe(success)}");

        var fallback = await boundary.RunOrDefaultAsync(_ => Fail("The service is down."), "fallback value");
        Print($"A call that fails, with a fallback: '{fallback}'");

        var timeout = await boundary.TryRunAsync(HangAsync);
        Print($"A call that hangs: {Describe(timeout)}");
    }

    private async Task RetryAsync()
    {
        var retry = RetryStrategy.Fast with { Strategy = Backoff.Exponential, MaxAttempts = 4 };
        var boundary = CreateBoundary(new BoundaryOptions { Retry = retry });
        services.GetRequiredService<AttemptLog>().Attempted += attempt =>
            Print($"Attempt {attempt.Attempt}: {EnumNames.Of(attempt.Outcome)}");

        var calls = 0;
        var recovery = await boundary.TryRunAsync(_ =>
        {
            calls++;
            return calls <= 2 ? Fail("Not yet.") : Succeed("done");
        });
        Print($"A call that fails twice: {Describe(recovery)}");

        var failure = await boundary.TryRunAsync(_ => Fail("Still down."));
        Print($"A call that always fails: {Describe(failure)}");
    }

    private async Task CircuitAsync()
    {
        var breakDuration = TimeSpan.FromSeconds(1);
        var options = new BoundaryOptions
        {
            Circuit = new() { MinimumCalls = 3, BreakDuration = breakDuration },
        };
        var boundary = CreateBoundary(options);
        for (var call = 1; call <= 5; call++)
        {
            var failure = await boundary.TryRunAsync(_ => Fail("The service is down."));
            Print($"Call {call}: {Describe(failure)}; circuit {EnumNames.Of(boundary.State)}");
        }

        await Task.Delay(breakDuration * 1.1);
        var trial = await boundary.TryRunAsync(_ => Succeed($"tried while {EnumNames.Of(boundary.State)}"));
        Print($"After the break: {Describe(trial)}; circuit {EnumNames.Of(boundary.State)}");
    }

    private async Task BulkAsync()
    {
        var boundary = CreateBoundary(new BoundaryOptions());
        var bulk = await boundary.RunEachAsync(
            Enumerable.Range(1, 10),
            (item, _) => item % 2 == 0 ? Fail($"Item {item} is bad.") : Succeed("done"),
            maxErrorRate: 0.3
        );
        foreach (var (index, result) in bulk.Results.Index())
        {
            Print($"Item {index + 1}: {Describe(result)}");
        }

        Print(
            bulk.WasStopped ? "The run stopped, because more than 30% of the items failed." : "The run went to its end."
        );
    }

    private Boundary CreateBoundary(BoundaryOptions options) =>
        new(
            "demonstration",
            options,
            services.GetRequiredService<AttemptLog>(),
            services.GetRequiredService<ErrorHandler>(),
            TimeProvider.System
        );

    private void Print(string line) => Console.WriteLine($"{_clock.ElapsedMilliseconds, 5} ms  {line}");
}
