namespace Tandem.Host;

/// <summary>Rules for schemas and attributes.</summary>
internal static class ValidationFeature
{
    public static void AddValidation(this IServiceCollection services)
    {
        services.AddSingleton<RuleCatalog>();
        services.AddScoped(provider => new Validation(provider));
    }

    public static void MapValidation(this RouteGroups routes)
    {
        ValidationRoutes.Map(routes.Api);
    }
}
