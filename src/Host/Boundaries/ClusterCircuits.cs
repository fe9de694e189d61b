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
        var countsByOperation = reports.Values.SelectMany(report => report.Counts).ToLookup(counts => counts.Operation);
        var circuits = new List<CircuitView>();
        foreach (var (name, nodes) in GroupNodesByCircuit(reports))
        {
            var worstState = nodes.Select(node => node.State).MaxBy(SeverityOf);
            circuits.Add(new CircuitView(name, worstState, nodes, RetryStatistics.Of(countsByOperation[name])));
        }

        var (items, next) = page.PageOf(circuits, circuit => circuit.Name);
        var totals = RetryStatistics.Of(countsByOperation.SelectMany(counts => counts));
        return new BoundaryOverview(items, next, totals);
    }

    /// <summary>Asks every node to close the circuits that match, and returns their names.</summary>
    public static async Task<IReadOnlyList<string>> ResetAsync(UnitOfWork work, NodeReporter? self, string pattern)
    {
        var overview = await ReadAsync(work, self, PageRequest.All);
        var names = overview.Items.Select(circuit => circuit.Name).ToList();
        var matching = names.FindAll(name => Names.Matches(Spelling.Normalize(pattern), Spelling.Normalize(name)));
        if (matching.Count == 0 && pattern != "*")
        {
            var suggestions = Spelling.Suggest(pattern, names);
            var message = $"No running node has a boundary '{pattern}'.{Spelling.DidYouMean(suggestions)}";
            var notFound = new TandemException(ErrorCodes.NotFound, message) { Suggestions = suggestions };
            throw notFound.WithData("id", pattern);
        }

        await BoundaryStore.RequestResetAsync(work, pattern);
        return matching;
    }

    private static Dictionary<string, List<NodeCircuit>> GroupNodesByCircuit(Dictionary<string, NodeReport> reports)
    {
        var nodesByCircuit = new Dictionary<string, List<NodeCircuit>>();
        foreach (var (node, report) in reports)
        {
            foreach (var (circuit, state) in report.Circuits)
            {
                nodesByCircuit.TryAdd(circuit, []);
                nodesByCircuit[circuit].Add(new NodeCircuit(node, state));
            }
        }

        return nodesByCircuit;
    }

    private static int SeverityOf(CircuitState state) =>
        state switch
        {
            CircuitState.Closed => 0,
            CircuitState.HalfOpen => 1,
            _ => 2,
        };
}
