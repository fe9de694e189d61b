using System.CommandLine;
using System.Globalization;

namespace Tandem.Host;

internal static class BoundaryCommands
{
    public static Command Create(IServiceProvider services) =>
        new("boundaries", "Show and reset circuit breakers.")
        {
            Stats(services),
            Reset(services),
            BoundaryDemonstration.Create(services),
        };

    private static Command Stats(IServiceProvider services)
    {
        var json = Commands.JsonOption();
        var command = new Command("stats", "Show the circuits and retry statistics of the running nodes.") { json };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                var overview = await ClusterCircuits.ReadAsync(
                    await services.OpenDatabaseAsync(cancellationToken),
                    null,
                    PageRequest.All
                );
                if (parsed.GetValue(json))
                {
                    Terminal.WriteJson(overview);
                }
                else if (overview.Items.Count == 0)
                {
                    Console.WriteLine("No node is running, so there are no circuits.");
                }
                else
                {
                    Print(overview);
                }
            }
        );
        return command;
    }

    private static void Print(BoundaryOverview overview)
    {
        Terminal.WriteTable(
            ["Boundary", "Circuit", "Nodes", "Calls", "Succeeded", "Retried", "Mean attempts"],
            [
                .. overview.Items.Select(circuit =>
                    Row(
                        circuit.Name,
                        Words.Of(circuit.State),
                        $"{circuit.Nodes.Count(node => node.State == circuit.State)} of {circuit.Nodes.Count}",
                        circuit.Statistics
                    )
                ),
                Row("All calls and jobs", "", "", overview.Retries),
            ]
        );
        Console.WriteLine($"Most retried: {List(overview.Retries.MostRetried)}");
        Console.WriteLine($"Commonest exceptions: {List(overview.Retries.CommonestExceptions)}");

        static string List(IReadOnlyList<NamedCount> counts) =>
            counts.Count == 0
                ? "none"
                : StorableText.OneLine(string.Join(", ", counts.Select(count => $"{count.Name} ({count.Count})")));
    }

    private static string[] Row(string name, string state, string nodes, RetryStatistics statistics) =>
        statistics.Calls == 0
            ? [name, state, nodes, "0", "", "", ""]
            :
            [
                name,
                state,
                nodes,
                Numbers.Text(statistics.Calls),
                Format(statistics.SuccessRate, "0.#%"),
                Format(statistics.RetryRate, "0.#%"),
                Format(statistics.MeanAttempts, "0.00"),
            ];

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static Command Reset(IServiceProvider services)
    {
        var name = new Argument<string>("name")
        {
            Description = "A boundary's name or a pattern.",
            DefaultValueFactory = _ => "*",
        };
        var command = new Command("reset", "Close circuits on every node.") { name };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                var names = await services.CommitAsync(
                    work => ClusterCircuits.ResetAsync(work, null, parsed.GetRequiredValue(name)),
                    cancellationToken
                );
                Console.WriteLine(
                    names.Count == 0
                        ? "No node is running, so there are no circuits."
                        : $"Every node closes these within a second: {string.Join(", ", names)}"
                );
            }
        );
        return command;
    }
}
