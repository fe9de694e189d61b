namespace Tandem.Host;

/// <summary>Timeouts, retries, circuit breakers and fallbacks under one name.</summary>
internal static class BoundariesFeature
{
    public static void AddBoundaries(this IServiceCollection services)
    {
        services.AddSingleton(provider => new Boundaries(
            provider.GetServices<BoundaryRegistration>(),
            provider.GetRequiredService<IReadOnlyDictionary<string, BoundarySettings>>(),
            provider.GetRequiredService<AttemptLog>(),
            provider.GetRequiredService<ErrorHandler>(),
            provider.GetRequiredService<TimeProvider>()
        ));
        services.AddSingleton<CircuitService>();
    }

    public static void MapBoundaries(this RouteGroups routes)
    {
        BoundaryRoutes.Map(routes.Api);
    }
}
