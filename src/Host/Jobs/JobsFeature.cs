using Hangfire;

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
        services.AddSingleton<JobSearch>();
        services.AddSingleton<SweepMatcher>();
        services.AddSingleton<QueueReader>();
        services.AddSingleton<TopicSource, JobTopics>();
        services.AddScoped<JobClient>();
        services.AddScoped<IJobs>(provider => provider.GetRequiredService<JobClient>());
        services.AddJobHandler(typeof(NoopJobHandler));
        services.AddJobHandler(typeof(SweepHandler));

        AddHangfireStorage(services);
        JoinHangfireSetup(services);

        services.AddHostedService<JobStager>();
        services.AddHostedService<KeyAdmitter>();
        services.AddHostedService<JobRecovery>();
        services.AddHostedService<StockJobAdopter>();
        services.AddHostedService<JobServer>();
    }

    public static void MapJobs(this RouteGroups routes)
    {
        JobRoutes.Map(routes.Api);
        BulkRoutes.Map(routes.Api);
        SweepRoutes.Map(routes.Api);
        QueueRoutes.Map(routes.Api);
    }

    private static void AddHangfireStorage(IServiceCollection services)
    {
        services.AddSingleton<ServedQueues>();
        services.AddSingleton<JobDispatchers>();
        services.AddSingleton<JobThreads>();
        services.AddSingleton<JobWriter>();
        services.AddSingleton<JobRunner>();
        services.AddSingleton<JobLifecycle>();
        services.AddSingleton<LeaseKeeper>();
        services.AddSingleton<HangfireLog>();
        services.AddSingleton<TandemJobStorage>();
    }

    // The app may call AddHangfire before or after this. Only the last call's configuration counts, and it must be the app's.
    private static void JoinHangfireSetup(IServiceCollection services)
    {
        services.AddSingleton<HangfireSetup>();
        services.AddSingleton<HangfireSetupCheck>();
        services.AddSingleton(_ => new AppServers(services));
        services.AddSingleton(provider => new SchemaInstaller(
            provider.GetRequiredService<MigratorFactory>().InstallHangfireSchemaAsync
        ));
        services.AddSingleton(provider => provider.GetRequiredService<HangfireSetup>().Storage);
        if (!services.Any(IsActivatorOfApp))
        {
            services.AddSingleton(provider => provider.GetRequiredService<HangfireSetup>().CreateActivator());
        }

        if (!services.Any(service => service.ServiceType == typeof(IGlobalConfiguration)))
        {
            services.AddHangfire(
                (provider, hangfire) => hangfire.UseLogProvider(provider.GetRequiredService<HangfireLog>())
            );
        }

        // Building a host reads these options, and is the last step before the app's own code.
        services.AddOptions<HostOptions>().Configure<HangfireSetup>((_, setup) => setup.OfferStorage());
    }

    // AddHangfire registers an activator too.
    private static bool IsActivatorOfApp(ServiceDescriptor service) =>
        service.ServiceType == typeof(JobActivator)
        && !service.IsKeyedService
        && service.ImplementationFactory?.Method.Module != typeof(HangfireServiceCollectionExtensions).Module;
}
