using Microsoft.AspNetCore.Routing.Matching;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Tandem.Host;

/// <summary>Warns at start of each route of the app's that can match the same request as one of Tandem's.</summary>
internal sealed partial class RouteCollisions(
    EndpointDataSource routes,
    RoutePrefix prefix,
    ParameterPolicyFactory constraints,
    ILogger<RouteCollisions> logger
)
{
    private const int MaxNamedRoutes = 5;

    public void Warn()
    {
        // Reading the prefix also refuses one that cannot be used.
        var root = prefix.Value;
        var all = routes.Endpoints.OfType<RouteEndpoint>().Where(IsMatched).ToList();
        var ofTandem = all.FindAll(route => route.IsTandemRoute());
        foreach (var route in all.Except(ofTandem))
        {
            var colliding = ofTandem.FindAll(other => ShareMethod(route, other) && SharePath(route, other));
            var hidden = colliding.FindAll(other => route.WinsOver(other, root));
            if (hidden.Count > 0)
            {
                LogHidden(logger, Describe(route), DescribeAll(hidden));
            }
            else if (colliding.Count > 0 && root == "")
            {
                LogCatchAll(logger, Describe(route), DescribeAll(colliding));
            }
        }
    }

    private static bool IsMatched(RouteEndpoint route) =>
        !route.IsFallback() && route.Metadata.GetMetadata<ISuppressMatchingMetadata>()?.SuppressMatching != true;

    // Empty for a route that takes every method.
    private static IReadOnlyList<string> MethodsOf(Endpoint route) =>
        route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [];

    private static bool ShareMethod(Endpoint first, Endpoint second) =>
        MethodsOf(first).Count == 0
        || MethodsOf(second).Count == 0
        || MethodsOf(first).Intersect(MethodsOf(second)).Any();

    private static string Describe(RouteEndpoint route)
    {
        // Beside GET, HEAD goes without saying.
        var methods = MethodsOf(route);
        var named = methods.Where(method => method != HttpMethods.Head || !methods.Contains(HttpMethods.Get));
        return $"{string.Join('|', named)} /{route.RoutePattern.RawText?.Trim('/')}".Trim();
    }

    private static string DescribeAll(List<RouteEndpoint> colliding)
    {
        var names = colliding.Select(Describe).Distinct().ToList();
        var rest = names.Count > MaxNamedRoutes ? $" and {names.Count - MaxNamedRoutes} more" : "";
        return string.Join(", ", names.Take(MaxNamedRoutes)) + rest;
    }

    private static RoutePatternParameterPart? ParameterOf(RoutePatternPathSegment segment) =>
        segment.Parts is [RoutePatternParameterPart parameter] ? parameter : null;

    private static bool CanEndAt(RoutePattern pattern, int index) =>
        pattern
            .PathSegments.Skip(index)
            .All(segment =>
                ParameterOf(segment) is { IsOptional: true } or { IsCatchAll: true } or { Default: not null }
            );

    // A conventional route such as {controller}/{action} is mapped once for each action, with its names as values.
    private static string? FixedTextOf(RoutePattern pattern, RoutePatternPathSegment segment)
    {
        if (ParameterOf(segment) is { } parameter)
        {
            return pattern.RequiredValues.GetValueOrDefault(parameter.Name) as string;
        }

        return RouteKinds.LiteralOf(segment);
    }

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "The app's route {AppRoute} answers in place of Tandem's {TandemRoutes}. "
            + "To serve both, give Tandem a prefix: app.MapGroup(\"/tandem\").MapTandem()."
    )]
    private static partial void LogHidden(ILogger logger, string appRoute, string tandemRoutes);

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "The app's catch-all route {AppRoute} does not get the requests for Tandem's {TandemRoutes}. "
            + "To leave it those paths, give Tandem a prefix: app.MapGroup(\"/tandem\").MapTandem()."
    )]
    private static partial void LogCatchAll(ILogger logger, string appRoute, string tandemRoutes);

    private bool SharePath(RouteEndpoint firstRoute, RouteEndpoint secondRoute)
    {
        var first = firstRoute.RoutePattern;
        var second = secondRoute.RoutePattern;
        for (var index = 0; ; index++)
        {
            if (CanEndAt(first, index) && CanEndAt(second, index))
            {
                return true;
            }

            if (index == first.PathSegments.Count || index == second.PathSegments.Count)
            {
                return false;
            }

            if (IsCatchAll(first) || IsCatchAll(second))
            {
                return true;
            }

            if (!Admits(first, index, second) || !Admits(second, index, first))
            {
                return false;
            }

            bool IsCatchAll(RoutePattern pattern) => ParameterOf(pattern.PathSegments[index])?.IsCatchAll == true;
        }
    }

    // Whether a segment can match the other pattern's segment at the same place.
    private bool Admits(RoutePattern pattern, int index, RoutePattern other)
    {
        if (FixedTextOf(other, other.PathSegments[index]) is not { } text)
        {
            return true;
        }

        var segment = pattern.PathSegments[index];
        if (FixedTextOf(pattern, segment) is { } ownText)
        {
            return ownText.Equals(text, StringComparison.OrdinalIgnoreCase);
        }

        if (ParameterOf(segment) is not { } parameter)
        {
            var literals = segment.Parts.OfType<RoutePatternLiteralPart>();
            return literals.All(literal => text.Contains(literal.Content, StringComparison.OrdinalIgnoreCase));
        }

        return parameter
            .ParameterPolicies.Select(reference => constraints.Create(parameter, reference))
            .OfType<IParameterLiteralNodeMatchingPolicy>()
            .All(constraint => constraint.MatchesLiteral(parameter.Name, text));
    }
}
