namespace Tandem.Host;

/// <summary>Server-Sent Events. Each feature that has topics adds its own <see cref="TopicSource"/>.</summary>
internal static class StreamingFeature
{
    public static void AddStreaming(this IServiceCollection services)
    {
        services.AddSingleton<LogUpdates>();
        services.AddSingleton<StreamHub>();
        services.AddSingleton<StreamServer>();
        services.AddHostedService(provider => provider.GetRequiredService<StreamHub>());
        services.AddHostedService<StreamKeeper>();
    }

    public static void MapStreaming(this RouteGroups routes)
    {
        StreamRoutes.Map(routes.Api);
    }
}
