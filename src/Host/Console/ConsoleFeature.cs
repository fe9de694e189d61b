namespace Tandem.Host;

/// <summary>The operators' pages.</summary>
internal static class ConsoleFeature
{
    public static void AddConsole(this IServiceCollection services)
    {
        services.AddComponentType(typeof(OverviewPage));
        services.AddComponentType(typeof(QueuesPage));
        services.AddComponentType(typeof(PollListPage));
        services.AddComponentType(typeof(ErrorsPage));
        services.AddComponentType(typeof(PatternPage));
        services.AddComponentType(typeof(ErrorEventsPage));
        services.AddComponentType(typeof(StatePage));
        services.AddComponentType(typeof(DocumentPage));
        services.AddComponentType(typeof(EventsPage));
        services.AddComponentType(typeof(CircuitsPage));
        services.AddComponentType(typeof(MigrationsPage));
        services.AddComponentType(typeof(KeysPage));
    }

    public static void MapConsole(this RouteGroups routes)
    {
        ConsoleRoutes.Map(routes.Pipeline);
    }
}
