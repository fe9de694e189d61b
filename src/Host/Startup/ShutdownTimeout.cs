namespace Tandem.Host;

internal static class ShutdownTimeout
{
    /// <summary>Gives the host at least as long to stop as the node needs to serve on, and then to finish or hand back its jobs.</summary>
    public static IServiceCollection AddShutdownTimeout(this IServiceCollection services) => services.AddOptions<HostOptions>().Configure<IServiceProvider>((host, provider) =>
    {
        try
        {
            var needed = provider.GetRequiredService<JobSettings>().ShutdownGrace + provider.GetRequiredService<TandemSettings>().Http.ShutdownDelay + (2 * JobServer.WindUp);
            host.ShutdownTimeout = needed > host.ShutdownTimeout ? needed : host.ShutdownTimeout;
        }
        catch (TandemException)
        {
            // Unreadable settings are reported when the node starts, not while the app is being built.
        }
    }).Services;
}
