namespace Tandem.Host;

internal static class BoundaryRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var boundaries = app.MapGroup("/api/boundaries").WithTags("Errors");
        boundaries
            .MapGet("", ListAsync)
            .Needs(Permissions.ErrorsRead)
            .WithSummary("List circuits and retry statistics across the cluster");
        boundaries
            .MapPost("/{pattern}/reset", ResetAsync)
            .Needs(Permissions.ErrorsWrite)
            .WithSummary("Close a circuit, or all that match a pattern, on every node");
    }

    // Circuits belong to no one service, so a permission that is narrowed to some does not reach them.
    private static async Task<Reply<BoundaryOverview>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        Database database,
        NodeReporter reporter
    )
    {
        caller.Require(Permissions.ErrorsRead, "*");
        return await ClusterCircuits.ReadAsync(database, reporter, paging);
    }

    private static async Task<Reply<ResetCircuits>> ResetAsync(
        string pattern,
        Caller caller,
        UnitOfWork work,
        NodeReporter reporter,
        Boundaries boundaries
    )
    {
        caller.Require(Permissions.ErrorsWrite, "*");
        var names = await ClusterCircuits.ResetAsync(work, reporter, pattern);
        await boundaries.CloseAsync(pattern);
        return new ResetCircuits(names);
    }

    private sealed record ResetCircuits(IReadOnlyList<string> Reset);
}
