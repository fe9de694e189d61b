namespace Tandem.Host;

/// <summary>Publishes events, runs their handlers, and reads their log.</summary>
internal static class EventsFeature
{
    public static void AddEvents(this IServiceCollection services)
    {
        services.AddSingleton(provider => new EventBus(provider));
        services.AddSingleton(provider => new EventLog(provider.GetRequiredService<Database>()));
        services.AddSingleton<TopicSource, EventTopics>();
        services.AddSingleton<IStartupFilter, RequestEvents>();
        services.AddScoped<EventPublisher>();
        services.AddScoped<IEvents>(provider => provider.GetRequiredService<EventPublisher>());
        services.AddJobHandler(typeof(DurableEventHandler));
        services.AddJobHandler(typeof(EventJobHandler));
    }

    public static void MapEvents(this RouteGroups routes)
    {
        EventRoutes.Map(routes.Api);
    }
}
