using Hangfire.Server;

namespace Tandem.Host;

/// <summary>Values that are fetched on an interval.</summary>
internal static class PollsFeature
{
    public static void AddPolls(this IServiceCollection services)
    {
        services.AddSingleton<MappedPolls>();
        services.AddSingleton<DeclaredPolls>();
        services.AddSingleton<PollBinder>();
        services.AddSingleton<PollSources>();
        services.AddSingleton<PollRecorder>();
        services.AddSingleton<PollExecution>();
        services.AddSingleton<PollRunner>();
        services.AddSingleton<PollLeases>();
        services.AddHostedService(provider => provider.GetRequiredService<PollLeases>());
        services.AddSingleton(provider => new ExtraServerProcess(
            provider.GetRequiredService<PollRunner>().UseThreadPool(1)
        ));
        services.AddJobHandler(typeof(PollJobHandler));

        // For readers.
        services.AddHttpContextAccessor();
        services.AddSingleton<TopicSource, PollTopics>();
        services.AddSingleton<PollCache>();
        services.AddHostedService(provider => provider.GetRequiredService<PollCache>());
        services.AddSingleton<PollReader>();
        services.AddScoped<PollClient>();
        services.AddScoped<PollEditor>();
        services.AddScoped<IPolls>(provider => provider.GetRequiredService<PollClient>());
    }

    public static void MapPolls(this RouteGroups routes)
    {
        PollRoutes.Map(routes.Api);
    }
}
