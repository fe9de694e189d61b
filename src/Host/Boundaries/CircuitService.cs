namespace Tandem.Host;

/// <summary>Lists and resets the cluster's circuits from a running node, for the routes.</summary>
internal sealed class CircuitService(Database database, NodeReporter reporter, Boundaries boundaries)
{
    public Task<BoundaryOverview> ListAsync(PageRequest page) => ClusterCircuits.ReadAsync(database, reporter, page);

    /// <summary>
    /// Closes the circuits that match, and returns their names. This node's close at once, and the other nodes' after
    /// the commit.
    /// </summary>
    public async Task<IReadOnlyList<string>> ResetAsync(UnitOfWork work, string pattern)
    {
        var names = await ClusterCircuits.ResetAsync(work, reporter, pattern);
        await boundaries.CloseAsync(pattern);
        return names;
    }
}
