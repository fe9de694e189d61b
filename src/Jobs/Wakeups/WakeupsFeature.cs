namespace Tandem.Jobs;

/// <summary>Carries wake-ups between nodes.</summary>
internal static class WakeupsFeature
{
    public static void AddWakeups(this IServiceCollection services)
    {
        services.AddSingleton<Wakeups>();
        services.AddHostedService<WakeupSender>();
        services.AddHostedService<WakeupListener>();
    }
}
