using Hangfire;
using Hangfire.AspNetCore;

namespace Tandem.Host;

/// <summary>Jobs and queues, on Hangfire. <see cref="JobLifecycle"/> shows what happens to a job.</summary>
internal static class JobsFeature
{
    public static void AddJobs(this IServiceCollection services)
    {
        services.AddSingleton<JobKinds>();
        services.AddSingleton<JobFactory>();
        services.AddSingleton<JobAccess>();
        services.AddSingleton<JobReader>();
        services.AddSingleton<QueueReader>();
        services.AddSingleton<TopicSource, JobTopics>();
        services.AddScoped<JobClient>();
        services.AddScoped<IJobs>(provider => provider.GetRequiredService<JobClient>());
        services.AddJobHandler(typeof(NoopJobHandler));

        AddHangfireStorage(services);

        services.AddHostedService<JobStager>();
        services.AddHostedService<KeyAdmitter>();
        services.AddHostedService<JobRecovery>();
        services.AddHostedService<JobServer>();
    }

    public static void MapJobs(this RouteGroups routes)
    {
        JobRoutes.Map(routes.Api);
        BulkRoutes.Map(routes.Api);
        QueueRoutes.Map(routes.Api);
    }

    private static void AddHangfireStorage(IServiceCollection services)
    {
        services.AddSingleton<JobDispatcher>();
        services.AddSingleton<JobWriter>();
        services.AddSingleton<JobRunner>();
        services.AddSingleton<JobLifecycle>();
        services.AddSingleton<LeaseKeeper>();
        services.AddSingleton<HangfireLog>();
        services.AddSingleton<TandemJobStorage>();
        services.AddSingleton<JobStorage>(provider => provider.GetRequiredService<TandemJobStorage>());
        services.AddSingleton<JobActivator>(CreateActivator);
        services.AddHangfire(ConfigureHangfire);
    }

    private static AspNetCoreJobActivator CreateActivator(IServiceProvider provider) =>
        new(provider.GetRequiredService<IServiceScopeFactory>());

    private static void ConfigureHangfire(IServiceProvider provider, IGlobalConfiguration hangfire)
    {
        hangfire.UseLogProvider(provider.GetRequiredService<HangfireLog>());
        hangfire.UseStorage(provider.GetRequiredService<TandemJobStorage>());
    }
}
