using Hangfire;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Tandem.Jobs;

/// <summary>Registers this assembly's features. Hosted services stop in the reverse of the order in which they are added here.</summary>
internal static class JobsRegistration
{
    public static IServiceCollection AddErrorPipeline(this IServiceCollection services) => services
        .AddSingleton<LogThrottle>()
        .AddSingleton<ErrorBuffer>()
        .AddSingleton<ErrorHandler>()
        .AddSingleton<ErrorRefiner>()
        .AddSingleton<ErrorRate>()
        .AddSingleton<ILoggerProvider, ErrorLogCapture>()
        .AddSingleton<LoopContext>()
        .AddHostedService<WakeupSender>()
        .AddHostedService<WakeupListener>()
        .AddHostedService<ErrorWriter>()
        .AddHostedService<ErrorGroupingTrigger>()
        .AddHostedService<AlertDigester>()
        .AddJobHandler(typeof(SendAlertHandler))
        .AddJobHandler(typeof(GroupErrorsHandler));

    public static IServiceCollection AddResilience(this IServiceCollection services) => services
        .AddSingleton<AttemptLog>()
        .AddSingleton(provider => new Retries(provider.GetRequiredService<AttemptLog>(), provider.GetRequiredService<TimeProvider>()))
        .AddSingleton(provider => new Boundaries(
            provider.GetServices<BoundaryRegistration>(), provider.GetRequiredService<IReadOnlyDictionary<string, BoundarySettings>>(),
            provider.GetRequiredService<AttemptLog>(), provider.GetRequiredService<ErrorHandler>(), provider.GetRequiredService<TimeProvider>()))
        .AddSingleton<LoadMeter>()
        .AddSingleton<NodeReporter>()
        .AddHostedService(provider => provider.GetRequiredService<NodeReporter>());

    public static IServiceCollection AddOutbound(this IServiceCollection services) => services
        .AddSingleton<SecretVault>()
        .AddSingleton<OutboundClient>();

    public static IServiceCollection AddEvents(this IServiceCollection services) => services
        .AddSingleton(provider => new EventBus(provider))
        .AddScoped<EventPublisher>()
        .AddScoped<IEvents>(provider => provider.GetRequiredService<EventPublisher>())
        .AddSingleton<Subscriptions>()
        .AddScoped<ISubscriptions, SubscriptionClient>()
        .AddHostedService<SubscriptionRunner>()
        .AddJobHandler(typeof(DurableEventHandler))
        .AddJobHandler(typeof(EventJobHandler));

    public static IServiceCollection AddEntities(this IServiceCollection services) => services
        .AddSingleton<QueryWatch>()
        .AddSingleton<ClusterCache>()
        .AddSingleton<EntityMaps>()
        .AddHostedService<CacheFollower>()
        .AddScoped(provider => new EntitySession(
            provider.GetRequiredService<UnitOfWork>(),
            provider.GetRequiredService<Database>(),
            provider.GetRequiredService<ClusterCache>(),
            provider.GetRequiredService<EntityMaps>(),
            provider.GetRequiredService<TimeProvider>(),
            @event => provider.GetRequiredService<IEvents>().Publish(@event)));

    public static IServiceCollection AddQueues(this IServiceCollection services) => services
        .AddSingleton<JobKinds>()
        .AddSingleton<JobFactory>()
        .AddSingleton<JobRunner>()
        .AddScoped<JobClient>()
        .AddScoped<IJobs>(provider => provider.GetRequiredService<JobClient>())
        .AddHostedService<JobStager>()
        .AddHostedService<KeyAdmitter>()
        .AddHostedService<Pruner>()
        .AddJobHandler(typeof(NoopJobHandler))
        .AddJobHandler(typeof(HttpJobHandler));

    public static IServiceCollection AddSchedules(this IServiceCollection services) => services
        .AddSingleton<DeclaredSchedules>()
        .AddScoped<ScheduleClient>()
        .AddScoped<ISchedules>(provider => provider.GetRequiredService<ScheduleClient>())
        .AddHostedService<Scheduler>();

    public static IServiceCollection AddJobStorage(this IServiceCollection services) => services
        .AddSingleton<JobDispatcher>()
        .AddSingleton<JobWriter>()
        .AddSingleton<LeaseKeeper>()
        .AddSingleton<HangfireLog>()
        .AddSingleton<TandemJobStorage>()
        .AddSingleton<JobStorage>(provider => provider.GetRequiredService<TandemJobStorage>())
        .AddSingleton<JobActivator>(provider => new Hangfire.AspNetCore.AspNetCoreJobActivator(provider.GetRequiredService<IServiceScopeFactory>()))
        .AddHangfire((provider, hangfire) => hangfire
            .UseLogProvider(provider.GetRequiredService<HangfireLog>())
            .UseStorage(provider.GetRequiredService<TandemJobStorage>()))
        .AddHostedService<JobRecovery>()
        .AddHostedService<JobServer>();

    public static IServiceCollection AddPolls(this IServiceCollection services) => services
        .AddSingleton<MappedPolls>()
        .AddSingleton<DeclaredPolls>()
        .AddSingleton<PollBinder>()
        .AddSingleton<PollSources>()
        .AddSingleton<PollRecorder>()
        .AddSingleton<PollExecution>()
        .AddSingleton<PollRunner>()
        .AddSingleton<PollLeases>()
        .AddHostedService(provider => provider.GetRequiredService<PollLeases>())
        .AddJobHandler(typeof(PollJobHandler));

    public static IServiceCollection AddJobHandler(this IServiceCollection services, Type handler)
    {
        services.TryAddScoped(handler);
        return services.AddSingleton(new JobHandlerRegistration(handler));
    }
}
