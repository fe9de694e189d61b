using Microsoft.AspNetCore.Routing.Template;

namespace Tandem.Host;

/// <summary>Gives a wrong route or method a problem reply like any other failure.</summary>
internal static class UnknownRoutes
{
    public static void Map(IEndpointRouteBuilder app, string pattern) =>
        app.MapFallback(pattern, Refuse).WithPipeline().OpenToEveryone().ExcludeFromDescription();

    private static Task Refuse(HttpContext context)
    {
        var request = context.Request;
        var routes = context
            .RequestServices.GetRequiredService<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Order != int.MaxValue)
            .ToList();
        var allowed = routes
            .Where(route => new TemplateMatcher(new(route.RoutePattern), []).TryMatch(request.Path, []))
            .SelectMany(route => route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [])
            .Distinct()
            .ToList();
        if (allowed.Count > 0 && !allowed.Contains(request.Method))
        {
            context.Response.Headers.Allow = string.Join(", ", allowed);
            throw new TandemException(
                ErrorCodes.MethodNotAllowed,
                $"This route takes {context.Response.Headers.Allow}."
            );
        }

        var path = StorableText.Clip(request.Path.Value ?? "/", 200);
        var near = routes
            .Select(route => route.Metadata.GetMetadata<PipelineRoute>())
            .Where(route => route is { IsApi: true } && Spelling.IsNear(path, route.Pattern))
            .Select(route => route!.Pattern)
            .Distinct();
        throw new TandemException(ErrorCodes.NotFound, $"There is no route {path}. /docs lists them all.")
        {
            Suggestions = Spelling.Nearest(path, near) is [_, ..] nearest ? nearest : null,
        };
    }
}
