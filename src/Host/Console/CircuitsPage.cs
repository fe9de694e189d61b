using Polly.CircuitBreaker;
using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists the cluster's circuit breakers, and closes those that are open.</summary>
[Component(
    "tandem.circuits",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class CircuitsPage(UnitOfWork work, NodeReporter reporter) : ConsolePage
{
    [Action]
    public async Task ResetAsync(string name)
    {
        var names = await ClusterCircuits.ResetAsync(work, reporter, name);
        ShowSuccess($"{string.Join(", ", names)} closes on every node.");
    }

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var (circuits, next, _) = await ClusterCircuits.ReadAsync(Database, GetService<NodeReporter>(), State.Page);
            return $"<section>{List(circuits)}{Pager(next)}</section>";
        }

        private static Markup[] Cells(CircuitView circuit)
        {
            var isClosed = circuit.State == CircuitState.Closed;
            var statistics = circuit.Statistics;
            return
            [
                Text(circuit.Name),
                Pill(EnumNames.Of(circuit.State), isClosed ? Tone.Good : Tone.Bad),
                Count(statistics.Calls),
                If(statistics.Calls > 0, Percentage(statistics.SuccessRate)),
                If(statistics.Calls > 0, Percentage(statistics.RetryRate)),
                If(!isClosed, Button("Close", "reset", new { circuit.Name })),
            ];
        }

        private static Markup Percentage(double rate) => Text(FormatNumber(100 * rate, "%"));

        private Markup List(IReadOnlyList<CircuitView> circuits)
        {
            if (circuits.Count == 0)
            {
                return EmptyList(
                    "Each boundary, and each host that a job or poll calls, gets a circuit.",
                    "POST",
                    "/api/jobs",
                    """{"kind": "http", "args": {"url": "https://example.com"}}"""
                );
            }

            string[] headings = ["Circuit", "State", "Calls", "Succeeded", "Retried", ""];
            return Table(headings, circuits, circuit => circuit.Name, Cells);
        }
    }
}
