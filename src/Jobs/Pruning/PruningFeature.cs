namespace Tandem.Jobs;

/// <summary>Deletes what has outlived its retention.</summary>
internal static class PruningFeature
{
    public static void AddPruning(this IServiceCollection services)
    {
        services.AddHostedService<Pruner>();
    }
}
