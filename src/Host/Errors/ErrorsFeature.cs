namespace Tandem.Host;

/// <summary>Turns exceptions into reports, log lines and problem replies.</summary>
internal static class ErrorsFeature
{
    public static void AddErrors(this IServiceCollection services)
    {
        services.AddSingleton<LogThrottle>();
        services.AddSingleton<ErrorBuffer>();
        services.AddSingleton<ErrorHandler>();
        services.AddSingleton<ErrorRate>();
        services.AddSingleton<ILoggerProvider, ErrorLogCapture>();
        services.AddSingleton<ProblemWriter>();
        services.AddSingleton<ErrorCatalog>();
        services.AddSingleton<FriendlyMessages>();
    }
}
