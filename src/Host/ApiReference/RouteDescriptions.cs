using Microsoft.AspNetCore.Mvc.ApiExplorer;

namespace Tandem.Host;

/// <summary>
/// Sorts what ASP.NET Core knows of the routes. Tandem's own are taken out, so that the app's OpenAPI documents stay as
/// they were, whichever library writes them. They and the routes with <c>WithTandem</c> are kept for Tandem's document.
/// </summary>
internal sealed class RouteDescriptions : IApiDescriptionProvider
{
    /// <summary>The lowest order has the last word.</summary>
    public int Order => int.MinValue;

    /// <summary>It is filled when the app's descriptions are first read.</summary>
    public IReadOnlyList<ApiDescription> ForTandem { get; private set; } = [];

    public void OnProvidersExecuting(ApiDescriptionProviderContext context) { }

    public void OnProvidersExecuted(ApiDescriptionProviderContext context)
    {
        ForTandem =
        [
            .. context
                .Results.Where(route => Has<TandemRoute>(route) || Has<AppRoute>(route))
                .Where(route => !IsHeadForGet(route)),
        ];
        foreach (var route in context.Results.Where(Has<TandemRoute>).ToList())
        {
            context.Results.Remove(route);
        }
    }

    // Every GET of Tandem's also answers HEAD. Listing those would only double the document.
    private static bool IsHeadForGet(ApiDescription route) =>
        Has<TandemRoute>(route)
        && route.HttpMethod == HttpMethods.Head
        && route
            .ActionDescriptor.EndpointMetadata.OfType<IHttpMethodMetadata>()
            .Last()
            .HttpMethods.Contains(HttpMethods.Get);

    private static bool Has<TMetadata>(ApiDescription route) =>
        route.ActionDescriptor.EndpointMetadata.OfType<TMetadata>().Any();
}
