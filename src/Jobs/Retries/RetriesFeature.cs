namespace Tandem.Jobs;

/// <summary>Retry strategies, and the record of their attempts.</summary>
internal static class RetriesFeature
{
    public static void AddRetries(this IServiceCollection services)
    {
        services.AddSingleton<AttemptLog>();
        services.AddSingleton(provider => new Retries(
            provider.GetRequiredService<AttemptLog>(),
            provider.GetRequiredService<TimeProvider>()
        ));
    }
}
