using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>Declares who may call a route, and how.</summary>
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

    /// <summary>Lets each GET route answer HEAD too, with the same rights. The server leaves the body out.</summary>
    public static TBuilder WithHeadForGet<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Finally(endpoint =>
        {
            if (endpoint.Metadata.OfType<IHttpMethodMetadata>().LastOrDefault() is { HttpMethods: ["GET"] } methods)
            {
                var index = endpoint.Metadata.IndexOf(methods);
                endpoint.Metadata[index] = new HttpMethodMetadata(
                    [HttpMethods.Get, HttpMethods.Head],
                    methods.AcceptCorsPreflight
                );
            }
        });
        return routes;
    }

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
