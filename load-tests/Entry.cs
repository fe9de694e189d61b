using System.CommandLine;

namespace Tandem.LoadTests;

internal static class Entry
{
    // A shared machine's speed drifts within seconds, so contestants take many short turns where they can.
    private const int ShortRounds = 9;
    private const int LongRounds = 3;

    // These need nothing but an address, so they can be aimed anywhere.
    private static readonly Dictionary<string, Func<Bench, Task>> OverHttp = new()
    {
        ["state-spread"] = StateScenarios.Spread.RunAsync,
        ["state-hot"] = StateScenarios.Hot.RunAsync,
        ["reads"] = StateScenarios.Reads.RunAsync,
        ["components"] = ComponentScenario.Actions.RunAsync,
        ["poll-read"] = PollScenarios.Reads.RunAsync,
        ["error-ingest"] = ErrorScenarios.Ingest.RunAsync,
        ["shop"] = ShopScenario.Visits.RunAsync,
        ["overload"] = OverloadScenario.RunAsync,
    };

    private static readonly Dictionary<string, Func<Bench, Task>> Local = new()
    {
        ["limits"] = LimitsScenario.RunAsync,
        ["stream"] = StreamScenario.RunAsync,
        ["drain"] = JobScenarios.DrainAsync,
        ["pick-up"] = JobScenarios.PickUpAsync,
        ["enqueue"] = JobScenarios.EnqueueAsync,
        ["backlog"] = BacklogScenario.RunAsync,
        ["schedules"] = ScheduleScenario.RunAsync,
        ["entities"] = EntityScenario.RunAsync,
        ["boundary"] = BoundaryScenario.RunAsync,
        ["error-storm"] = ErrorScenarios.StormAsync,
        ["error-list"] = ErrorScenarios.ListAsync,
        ["console"] = ConsoleScenario.RunAsync,
        ["poll-viewers"] = PollScenarios.ViewersAsync,
        ["poll-scale"] = PollScaleScenario.RunAsync,
    };

    private static async Task<int> Main(string[] args)
    {
        if (args is [ServerProcess.Command, var kind])
        {
            await ServerProcess.ServeAsync(kind);
            return 0;
        }

        var names = new Argument<string[]>("scenario") { Description = "The default is all." }.AcceptOnlyFromAmong([
            .. OverHttp.Keys,
            .. Local.Keys,
        ]);
        var seconds = new Option<ushort>("--seconds")
        {
            Description = "The length of one round of an HTTP scenario.",
            DefaultValueFactory = _ => 2,
        };
        var rounds = new Option<ushort?>("--rounds")
        {
            Description =
                $"How many rounds count. The default is {ShortRounds} for an HTTP scenario, and {LongRounds} for the others.",
        };
        var url = new Option<string>("--url")
        {
            Description =
                "A running Tandem to load instead, with an admin key in TANDEM_KEY. What is written stays there.",
        };
        var command = new RootCommand(
            "Measures Tandem beside its baselines, and writes reports/latest.json and latest.html."
        )
        {
            names,
            seconds,
            rounds,
            url,
        };
        command.SetAction(
            (given, stopping) =>
                RunAsync(
                    given.GetValue(names)!,
                    new(
                        given.GetValue(seconds),
                        given.GetValue(rounds),
                        given.GetValue(url)?.TrimEnd('/'),
                        Environment.GetEnvironmentVariable("TANDEM_KEY")?.Trim()
                    ),
                    stopping
                )
        );
        return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = Bench.Deadline });
    }

    private static async Task<int> RunAsync(string[] names, BenchOptions options, CancellationToken stopping)
    {
        var problem =
            options.Seconds == 0 || options.Rounds == 0 ? "--seconds and --rounds must be at least 1."
            : options.Url is null ? null
            : !Uri.TryCreate(options.Url, UriKind.Absolute, out var url) || !OutboundRequest.IsHttp(url)
                ? "--url must start with http:// or https://."
            : string.IsNullOrEmpty(options.Key) ? "--url needs an admin key in the variable TANDEM_KEY."
            : names.Except(OverHttp.Keys).Any() ? $"With --url, the scenarios are {string.Join(", ", OverHttp.Keys)}."
            : null;
        if (problem is not null)
        {
            await Console.Error.WriteLineAsync(problem);
            return 2;
        }

        using var bench = new Bench(options);
        foreach (
            var (name, run) in OverHttp
                .Concat(options.Url is null ? Local : [])
                .Where(scenario => names.Length == 0 || names.Contains(scenario.Key))
        )
        {
            await (Local.ContainsKey(name) ? bench.ClearAsync() : Task.CompletedTask);

            // After Ctrl-C the bench is still disposed, which stops its PostgreSQL.
            await bench
                .RunAsync(name, run, Local.ContainsKey(name) ? LongRounds : ShortRounds)
                .WaitAsync(stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
            {
                return 1;
            }
        }

        bench.Report.Print();
        return bench.Report.IsGood ? 0 : 1;
    }
}
