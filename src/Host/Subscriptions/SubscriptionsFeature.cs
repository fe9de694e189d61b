namespace Tandem.Host;

/// <summary>Starts a job for each matching event.</summary>
internal static class SubscriptionsFeature
{
    public static void AddSubscriptions(this IServiceCollection services)
    {
        services.AddSingleton<SubscriptionJobFactory>();
        services.AddSingleton<SubscriptionDispatcher>();
        services.AddSingleton<SubscriptionService>();
        services.AddScoped<ISubscriptions, SubscriptionClient>();
        services.AddHostedService<SubscriptionRunner>();
    }

    public static void MapSubscriptions(this RouteGroups routes)
    {
        SubscriptionRoutes.Map(routes.Api);
    }
}
