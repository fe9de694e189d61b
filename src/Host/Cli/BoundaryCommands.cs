using System.CommandLine;
using System.Globalization;

namespace Tandem.Host;

/// <summary>The <c>boundaries</c> command.</summary>
internal static class BoundaryCommands
{
    private const string NoCircuits = "No node is running, so there are no circuits.";

    public static Command Create(IServiceProvider services) =>
        new("boundaries", "Show and reset circuit breakers.")
        {
            StatsCommand(services),
            ResetCommand(services),
            BoundaryDemonstration.Create(services),
        };

    private static Command StatsCommand(IServiceProvider services)
    {
        var json = Commands.JsonOption();
        var command = new Command("stats", "Show the circuits and retry statistics of the running nodes.") { json };
        command.SetAction(RunAsync);
        return command;

        async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
        {
            var database = await services.OpenDatabaseAsync(cancellationToken);
            var overview = await ClusterCircuits.ReadAsync(database, null, PageRequest.All);
            if (parsed.GetValue(json))
            {
                Terminal.WriteJson(overview);
            }
            else
            {
                Print(overview);
            }
        }
    }

    private static Command ResetCommand(IServiceProvider services)
    {
        var name = new Argument<string>("name")
        {
            Description = "A boundary's name or a pattern.",
            DefaultValueFactory = _ => "*",
        };
        var command = new Command("reset", "Close circuits on every node.") { name };
        command.SetAction(RunAsync);
        return command;

        async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
        {
            var pattern = parsed.GetRequiredValue(name);
            var names = await services.CommitAsync(
                work => ClusterCircuits.ResetAsync(work, null, pattern),
                cancellationToken
            );
            if (names.Count == 0)
            {
                Console.WriteLine(NoCircuits);
                return;
            }

            Console.WriteLine($"Every node closes these within a second: {string.Join(", ", names)}");
        }
    }

    private static void Print(BoundaryOverview overview)
    {
        if (overview.Items.Count == 0)
        {
            Console.WriteLine(NoCircuits);
            return;
        }

        List<string[]> rows = [];
        foreach (var circuit in overview.Items)
        {
            var nodesInState = circuit.Nodes.Count(node => node.State == circuit.State);
            var nodes = $"{nodesInState} of {circuit.Nodes.Count}";
            rows.Add(Row(circuit.Name, EnumNames.Of(circuit.State), nodes, circuit.Statistics));
        }

        rows.Add(Row("All calls and jobs", state: "", nodes: "", overview.Retries));

        Terminal.WriteTable(["Boundary", "Circuit", "Nodes", "Calls", "Succeeded", "Retried", "Mean attempts"], rows);
        Console.WriteLine($"Most retried: {FormatCounts(overview.Retries.MostRetried)}");
        Console.WriteLine($"Commonest exceptions: {FormatCounts(overview.Retries.CommonestExceptions)}");
    }

    private static string[] Row(string name, string state, string nodes, RetryStatistics statistics)
    {
        if (statistics.Calls == 0)
        {
            return [name, state, nodes, "0", "", "", ""];
        }

        var succeeded = statistics.SuccessRate.ToString("0.#%", CultureInfo.InvariantCulture);
        var retried = statistics.RetryRate.ToString("0.#%", CultureInfo.InvariantCulture);
        var meanAttempts = statistics.MeanAttempts.ToString("0.00", CultureInfo.InvariantCulture);
        return [name, state, nodes, Numbers.Format(statistics.Calls), succeeded, retried, meanAttempts];
    }

    private static string FormatCounts(IReadOnlyList<NamedCount> counts)
    {
        if (counts.Count == 0)
        {
            return "none";
        }

        return StorableText.ToSingleLine(string.Join(", ", counts.Select(count => $"{count.Name} ({count.Count})")));
    }
}
