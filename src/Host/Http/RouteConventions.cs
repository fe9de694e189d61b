using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>Declares who may call a route.</summary>
internal static class RouteConventions
{
    public static TBuilder RequirePermission<TBuilder>(
        this TBuilder route,
        string permission,
        string? routeValue = null
    )
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new RouteAccess(permission, routeValue));

    public static TBuilder OpenToEveryone<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder => routes.WithMetadata(new OpenRoute());

    /// <summary>
    /// Keeps the app's <c>FallbackPolicy</c> off routes that check access themselves. It knows nothing of Tandem's keys
    /// and would refuse them. A policy that the app puts on these routes by name still applies.
    /// </summary>
    public static TBuilder WithoutFallbackPolicy<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Finally(endpoint =>
        {
            var hasPolicy = endpoint.Metadata.Any(item =>
                item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData
            );
            if (!hasPolicy)
            {
                endpoint.Metadata.Add(new AllowAnonymousAttribute());
            }
        });
        return routes;
    }
}
