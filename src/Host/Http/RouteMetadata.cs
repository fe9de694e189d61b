using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>Who may call a route. A route on the pipeline without one needs <c>admin</c>.</summary>
/// <param name="Permission">What the caller needs, in any narrowed form. Null admits any authenticated caller.</param>
/// <param name="RouteValue">The route value that a narrowed permission must match.</param>
internal sealed record RouteAccess(string? Permission, string? RouteValue = null)
{
    /// <summary>The handler checks each item itself, so an anonymous caller with any grant may come in.</summary>
    public bool IsPerItem { get; init; }

    /// <summary>The handler checks each component itself, so an anonymous caller may come in if any is open to them.</summary>
    public bool AdmitsVisitors { get; init; }

    /// <summary>The route speaks another product's protocol, so its handler finds the caller and reads the query itself.</summary>
    public bool IsForeign { get; init; }

    /// <summary>A second permission that will do as well.</summary>
    public string? OrPermission { get; init; }
}

/// <summary>Marks a route of the app's own. It has one of these for itself and each of its groups, and the caller needs all of their grants.</summary>
internal sealed record AppRoute(string? Grant);

/// <summary>Marks the routes that <c>MapTandem</c> maps. Nothing that the app adds to them makes them easier to call.</summary>
internal sealed class TandemRoute;

/// <summary>Marks one of Tandem's routes that needs no credentials. Being internal, it cannot be added by an app.</summary>
internal sealed class OpenRoute : IAllowAnonymous;

/// <summary>Waiting that a write does before its idempotency key takes a connection.</summary>
internal sealed record BeforeTransaction(Func<HttpContext, Task> WaitAsync);

/// <summary>Marks the REST routes.</summary>
internal sealed class ApiRoute;

/// <summary>Marks the routes that only nodes with the <c>api</c> role serve.</summary>
internal sealed class NeedsApiRole;

/// <summary>Marks a route whose body may be as large as <see cref="Limits.BulkBodyBytes"/>.</summary>
internal sealed class BulkRoute;

/// <summary>Marks a route for browsers, which sees the sign-in form instead of a bare 401.</summary>
internal sealed class PageRoute;

/// <summary>The type that describes a route's JSON body in the API reference.</summary>
internal sealed record BodyType(Type Type);

internal static class RouteConventions
{
    public static TBuilder Needs<TBuilder>(this TBuilder route, string permission, string? routeValue = null)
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
            var hasPolicy = endpoint.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData);
            if (!hasPolicy)
            {
                endpoint.Metadata.Add(new AllowAnonymousAttribute());
            }
        });
        return routes;
    }

    public static TBuilder WithPipeline<TBuilder>(this TBuilder routes)
        where TBuilder : IEndpointConventionBuilder
    {
        routes.Finally(endpoint =>
        {
            // A route and its group may both ask for it.
            if (!endpoint.Metadata.OfType<PipelineRoute>().Any())
            {
                var route = new PipelineRoute(endpoint);
                RequestPipeline? pipeline = null;
                endpoint.Metadata.Add(route);
                endpoint.RequestDelegate = context => (pipeline ??= context.RequestServices.GetRequiredService<RequestPipeline>()).RunAsync(context, route);
            }
        });
        return routes;
    }
}
