namespace Tandem.Jobs;

/// <summary>Maps the app's classes to its own tables.</summary>
internal static class EntitiesFeature
{
    public static void AddEntities(this IServiceCollection services)
    {
        services.AddSingleton<EntityMaps>();
        services.AddScoped(provider => new EntitySession(
            provider.GetRequiredService<UnitOfWork>(),
            provider.GetRequiredService<Database>(),
            provider.GetRequiredService<ClusterCache>(),
            provider.GetRequiredService<EntityMaps>(),
            provider.GetRequiredService<TimeProvider>(),
            @event => provider.GetRequiredService<IEvents>().Publish(@event)
        ));
    }
}
