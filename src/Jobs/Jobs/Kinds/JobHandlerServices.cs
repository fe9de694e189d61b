using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Tandem.Jobs;

internal static class JobHandlerServices
{
    /// <summary>Lets this node run the kinds that a class handles.</summary>
    public static void AddJobHandler(this IServiceCollection services, Type handler)
    {
        services.TryAddScoped(handler);
        services.AddSingleton(new JobHandlerRegistration(handler));
    }
}
