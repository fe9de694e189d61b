namespace Tandem.Jobs;

/// <summary>Publishes this node's presence, and reads the cluster's load.</summary>
internal static class NodesFeature
{
    public static void AddNodes(this IServiceCollection services)
    {
        services.AddSingleton<LoadMeter>();
        services.AddSingleton<NodeReporter>();
        services.AddHostedService(provider => provider.GetRequiredService<NodeReporter>());
    }
}
