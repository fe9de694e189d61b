namespace Tandem.Host;

/// <summary>Makes a POST with an <c>Idempotency-Key</c> happen once.</summary>
internal static class IdempotencyFeature
{
    public static void AddIdempotency(this IServiceCollection services)
    {
        services.AddSingleton<Idempotency>();
    }
}
