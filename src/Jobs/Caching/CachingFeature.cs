namespace Tandem.Jobs;

/// <summary>A cache that every node invalidates.</summary>
internal static class CachingFeature
{
    public static void AddCaching(this IServiceCollection services)
    {
        services.AddSingleton<ClusterCache>();
        services.AddHostedService<CacheFollower>();
    }
}
