using Polly.CircuitBreaker;
using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.circuits",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class CircuitsPage(UnitOfWork work, NodeReporter reporter) : ConsolePage
{
    [Action]
    public async Task ResetAsync(string name) =>
        Done($"{string.Join(", ", await ClusterCircuits.ResetAsync(work, reporter, name))} closes on every node.");

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var (circuits, next, _) = await ClusterCircuits.ReadAsync(Database, Get<NodeReporter>(), State.Page);
            var list =
                circuits.Count == 0
                    ? Empty(
                        "Each boundary, and each host that a job or poll calls, gets a circuit.",
                        "POST",
                        "/api/jobs",
                        """{"kind": "http", "args": {"url": "https://example.com"}}"""
                    )
                    : Table(
                        "Circuit|State|Calls|Succeeded|Retried|",
                        circuits,
                        circuit => circuit.Name,
                        circuit =>
                            [
                                $"{circuit.Name}",
                                Pill(Words.Of(circuit.State), circuit.State == CircuitState.Closed ? "good" : "bad"),
                                Count(circuit.Statistics.Calls),
                                Share(circuit.Statistics, circuit.Statistics.SuccessRate),
                                Share(circuit.Statistics, circuit.Statistics.RetryRate),
                                If(
                                    circuit.State != CircuitState.Closed,
                                    Button("Close", "reset", new { circuit.Name })
                                ),
                            ]
                    );
            return $"<section>{list}{Pager(next)}</section>";

            static Markup Share(RetryStatistics of, double rate) => If(of.Calls > 0, $"{Figure(100 * rate, "%")}");
        }
    }
}
