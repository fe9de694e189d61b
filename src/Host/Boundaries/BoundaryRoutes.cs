namespace Tandem.Host;

/// <summary>
/// The routes of circuits. A circuit belongs to no one service, so a permission that is narrowed to some services is
/// not enough for them.
/// </summary>
internal static class BoundaryRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var boundaries = app.MapGroup("/api/boundaries").WithTags("Errors");
        boundaries
            .MapGet("", ListAsync)
            .RequirePermission(Permissions.ErrorsRead)
            .WithSummary("List circuits and retry statistics across the cluster");
        boundaries
            .MapPost("/{pattern}/reset", ResetAsync)
            .RequirePermission(Permissions.ErrorsWrite)
            .WithSummary("Close a circuit, or all that match a pattern, on every node");
    }

    private static async Task<Reply<BoundaryOverview>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        CircuitService circuits
    )
    {
        caller.Require(Permissions.ErrorsRead, "*");
        return await circuits.ListAsync(paging);
    }

    private static async Task<Reply<ResetCircuits>> ResetAsync(
        string pattern,
        Caller caller,
        UnitOfWork work,
        CircuitService circuits
    )
    {
        caller.Require(Permissions.ErrorsWrite, "*");
        return new ResetCircuits(await circuits.ResetAsync(work, pattern));
    }

    private sealed record ResetCircuits(IReadOnlyList<string> Reset);
}
