namespace Tandem.Jobs;

/// <summary>Warns of slow and repeated queries.</summary>
internal static class ProfilingFeature
{
    public static void AddProfiling(this IServiceCollection services)
    {
        services.AddSingleton<QueryProfiler>();
    }
}
