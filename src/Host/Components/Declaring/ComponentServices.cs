namespace Tandem.Host;

/// <summary>Registers component classes with the container.</summary>
internal static class ComponentServices
{
    /// <summary>
    /// Adds a class to the <see cref="ComponentCatalog"/>, which says at start if it cannot be a component.
    /// </summary>
    public static void AddComponentType(this IServiceCollection services, Type type)
    {
        services.AddSingleton(new ComponentRegistration(type));

        // The container would refuse any other type, with a less helpful message than the catalog's.
        if (type is { IsAbstract: false, ContainsGenericParameters: false })
        {
            services.AddTransient(type);
        }
    }
}
