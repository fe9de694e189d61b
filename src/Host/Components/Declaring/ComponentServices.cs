namespace Tandem.Host;

internal static class ComponentServices
{
    /// <summary>Adds a class to the <see cref="ComponentCatalog"/>, which says at start if it cannot be a component.</summary>
    public static void AddComponentType(this IServiceCollection services, Type type)
    {
        services.AddSingleton(new ComponentRegistration(type));
        if (type is { IsAbstract: false, ContainsGenericParameters: false })
        {
            services.AddTransient(type);
        }
    }
}
