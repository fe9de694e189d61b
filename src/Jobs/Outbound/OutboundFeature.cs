namespace Tandem.Jobs;

/// <summary>The HTTP client for targets that users choose.</summary>
internal static class OutboundFeature
{
    public static void AddOutbound(this IServiceCollection services)
    {
        services.AddSingleton<OutboundClient>();
    }
}
