namespace Tandem.Host;

/// <summary>Enqueues jobs by cron or interval.</summary>
internal static class SchedulesFeature
{
    public static void AddSchedules(this IServiceCollection services)
    {
        services.AddSingleton<DeclaredSchedules>();
        services.AddSingleton<ScheduleAccess>();
        services.AddSingleton<ScheduleReader>();
        services.AddScoped<ScheduleClient>();
        services.AddScoped<ISchedules>(provider => provider.GetRequiredService<ScheduleClient>());
        services.AddHostedService<Scheduler>();
    }

    public static void MapSchedules(this RouteGroups routes)
    {
        ScheduleRoutes.Map(routes.Api);
    }
}
