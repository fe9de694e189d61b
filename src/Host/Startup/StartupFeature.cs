namespace Tandem.Host;

/// <summary>A node's start and stop.</summary>
internal static class StartupFeature
{
    public static void AddStartup(this IServiceCollection services)
    {
        services.AddSingleton<TandemStartup>();
        services.AddHostedService(provider => provider.GetRequiredService<TandemStartup>());
        services.AddOptions<HostOptions>().Configure<IServiceProvider>(ExtendShutdownTimeout);
    }

    // The host must not give up while jobs still have their grace period.
    private static void ExtendShutdownTimeout(HostOptions host, IServiceProvider services)
    {
        try
        {
            var settings = services.GetRequiredService<TandemSettings>();
            var needed = settings.Jobs.ShutdownGrace + settings.Http.ShutdownDelay + (2 * JobServer.CancellationGrace);
            if (needed > host.ShutdownTimeout)
            {
                host.ShutdownTimeout = needed;
            }
        }
        catch (TandemException)
        {
            // Unreadable settings are reported when the node starts, not while the app is being built.
        }
    }
}
