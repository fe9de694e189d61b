using Polly.CircuitBreaker;

namespace Tandem.Host;

/// <summary>Adds up the nodes' reports, for the routes and the commands.</summary>
internal static class ClusterCircuits
{
    /// <param name="session">Where the reports are.</param>
    /// <param name="self">This node's reporter, whose present view replaces its stored one; null in a command.</param>
    /// <param name="page">Which circuits to give.</param>
    public static async Task<BoundaryOverview> ReadAsync(ISqlSession session, NodeReporter? self, PageRequest page)
    {
        var reports = await NodeReporter.ReadAllAsync(session, self);
        var counts = reports.Values.SelectMany(report => report.Counts).ToLookup(count => count.Operation);
        var circuits = reports
            .SelectMany(
                report => report.Value.Circuits,
                (report, circuit) => (Name: circuit.Key, On: new NodeCircuit(report.Key, circuit.Value))
            )
            .GroupBy(
                circuit => circuit.Name,
                circuit => circuit.On,
                (name, nodes) => new CircuitView(name, Worst(nodes), [.. nodes], RetryStatistics.Of(counts[name]))
            );
        var (items, next) = page.Of(circuits, circuit => circuit.Name);
        return new(items, next, RetryStatistics.Of(counts.SelectMany(same => same)));
    }

    /// <summary>Asks every node to close the circuits that match, and returns their names.</summary>
    public static async Task<IReadOnlyList<string>> ResetAsync(UnitOfWork work, NodeReporter? self, string pattern)
    {
        var known = (await ReadAsync(work, self, PageRequest.All)).Items.Select(circuit => circuit.Name).ToList();
        var matching = known.FindAll(name => Names.Matches(Spelling.Fold(pattern), Spelling.Fold(name)));
        if (matching.Count == 0 && pattern != "*")
        {
            var near = Spelling.Nearest(pattern, known);
            throw new TandemException(
                ErrorCodes.NotFound,
                $"No running node has a boundary '{pattern}'.{Spelling.DidYouMean(near)}"
            )
            {
                Suggestions = near,
            }.WithData("id", pattern);
        }

        await BoundaryStore.RequestResetAsync(work, pattern);
        return matching;
    }

    private static CircuitState Worst(IEnumerable<NodeCircuit> nodes) =>
        nodes
            .Select(node => node.State)
            .MaxBy(state =>
                state == CircuitState.Closed ? 0
                : state == CircuitState.HalfOpen ? 1
                : 2
            );
}
