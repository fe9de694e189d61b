namespace Tandem.Jobs;

/// <summary>What the loops of all features share.</summary>
internal static class LoopsFeature
{
    public static void AddLoops(this IServiceCollection services)
    {
        services.AddSingleton<LoopContext>();
    }
}
