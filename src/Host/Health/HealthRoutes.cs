namespace Tandem.Host;

internal static class HealthRoutes
{
    private static readonly Health Healthy = new(HealthStatus.Healthy);

    public static void Map(IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health")
            .WithTags("Operations")
            .OpenToEveryone()
            .WithMetadata(new ProbeRoute(), new ExemptFromLoadShedding());
        health.MapGet("/live", Reply<Health> () => Healthy).WithSummary("Whether the process answers");
        health
            .MapGet("/ready", ReadyAsync)
            .ProducesStatuses(200, 503)
            .WithSummary("Whether the node can do work: its database takes writes, and it is not stopping");
        health
            .MapGet("", DescribeAsync)
            .ProducesStatuses(200, 503)
            .WithSummary("The node's health, in detail for a caller with metrics:read");
    }

    private static async Task<Reply<Health>> ReadyAsync(
        HealthCheck check,
        AppChecks appChecks,
        IHostApplicationLifetime lifetime
    )
    {
        lifetime.RefuseIfStopping();
        await check.ProbeAsync();
        var checks = await appChecks.RunAsync();
        return ReplyOf(new Health(checks.Values.Append(HealthStatus.Healthy).Max()));
    }

    private static async Task<Reply<Health>> DescribeAsync(
        HttpContext context,
        RequestAuthorizer authorizer,
        HealthCheck check
    )
    {
        var inDetail = await authorizer.HasPermissionAsync(context, Permissions.MetricsRead);
        return ReplyOf(await check.RunAsync(inDetail));
    }

    private static Reply<Health> ReplyOf(Health health)
    {
        var status =
            health.Status == HealthStatus.Unhealthy ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        return new Reply<Health>(health, status);
    }
}
