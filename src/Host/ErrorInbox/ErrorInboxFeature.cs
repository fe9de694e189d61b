namespace Tandem.Host;

/// <summary>Stores error reports, groups them into patterns, and sends alerts.</summary>
internal static class ErrorInboxFeature
{
    public static void AddErrorInbox(this IServiceCollection services)
    {
        services.AddSingleton<ErrorRefiner>();
        services.AddSingleton<ErrorIngest>();
        services.AddSingleton<FixSuggestions>();
        services.AddScoped<ErrorInbox>();
        services.AddHostedService<ErrorWriter>();
        services.AddHostedService<ErrorGroupingTrigger>();
        services.AddHostedService<AlertDigester>();
        services.AddJobHandler(typeof(SendAlertHandler));
        services.AddJobHandler(typeof(GroupErrorsHandler));
    }

    public static void MapErrorInbox(this RouteGroups routes)
    {
        ReportRoutes.Map(routes.Api);
        SentryRoutes.Map(routes.Api);
        ErrorRoutes.Map(routes.Api);
    }
}
