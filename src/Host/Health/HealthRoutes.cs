namespace Tandem.Host;

internal static class HealthRoutes
{
    private static readonly Health Healthy = new(HealthStatus.Healthy);

    public static void Map(IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health")
            .WithTags("Operations")
            .OpenToEveryone()
            .WithMetadata(new ExemptFromLoadShedding());
        health.MapGet("/live", Reply<Health> () => Healthy).WithSummary("Whether the process answers");
        health
            .MapGet("/ready", ReadyAsync)
            .WithSummary("Whether the node can do work: it reaches its database, and is not stopping");
        health.MapGet("", DescribeAsync).WithSummary("The node's health, in detail for a caller with metrics:read");
        health.MapMethods("/live", [HttpMethods.Head], () => { }).ExcludeFromDescription();
        health.MapMethods("/ready", [HttpMethods.Head], ReadyAsync).ExcludeFromDescription();
        health.MapMethods("", [HttpMethods.Head], DescribeAsync).ExcludeFromDescription();
    }

    private static async Task<Reply<Health>> ReadyAsync(HealthCheck check, IHostApplicationLifetime lifetime)
    {
        lifetime.RefuseIfStopping();
        await check.ProbeAsync();
        return Healthy;
    }

    private static async Task<Reply<Health>> DescribeAsync(
        HttpContext context,
        RequestAuthorizer authorizer,
        HealthCheck check
    )
    {
        var inDetail = await authorizer.HasPermissionAsync(context, Permissions.MetricsRead);
        var health = await check.RunAsync(inDetail);
        var status =
            health.Status == HealthStatus.Unhealthy ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        return new Reply<Health>(health, status);
    }
}
