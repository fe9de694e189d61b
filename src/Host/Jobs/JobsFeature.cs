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
        services.AddSingleton<TopicSource, JobTopics>();
        services.AddScoped<JobClient>();
        services.AddScoped<IJobs>(provider => provider.GetRequiredService<JobClient>());
        services.AddJobHandler(typeof(NoopJobHandler));

        // Hangfire's storage.
        services.AddSingleton<JobDispatcher>();
        services.AddSingleton<JobWriter>();
        services.AddSingleton<JobRunner>();
        services.AddSingleton<JobLifecycle>();
        services.AddSingleton<LeaseKeeper>();
        services.AddSingleton<HangfireLog>();
        services.AddSingleton<TandemJobStorage>();
        services.AddSingleton<JobStorage>(provider => provider.GetRequiredService<TandemJobStorage>());
        services.AddSingleton<JobActivator>(provider => new AspNetCoreJobActivator(
            provider.GetRequiredService<IServiceScopeFactory>()
        ));
        services.AddHangfire(
            (provider, hangfire) =>
                hangfire
                    .UseLogProvider(provider.GetRequiredService<HangfireLog>())
                    .UseStorage(provider.GetRequiredService<TandemJobStorage>())
        );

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
}
