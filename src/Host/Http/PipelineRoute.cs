using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Tandem.Host;

/// <summary>What the pipeline needs to know about a route, worked out once.</summary>
internal sealed class PipelineRoute
{
    public PipelineRoute(EndpointBuilder endpoint)
    {
        var metadata = endpoint.Metadata;
        var pattern = ((RouteEndpointBuilder)endpoint).RoutePattern;
        Handler = endpoint.RequestDelegate!;
        Pattern = "/" + pattern.RawText?.Trim('/');
        IsAppRoute = !metadata.OfType<TandemRoute>().Any();
        if (IsAppRoute)
        {
            IsOpen = metadata.OfType<IAllowAnonymous>().Any();
            Access = new RouteAccess(Permission: null);
        }
        else
        {
            // The app's conventions reach these routes too, so only Tandem's internal metadata counts.
            IsOpen = metadata.OfType<OpenRoute>().Any();
            Access = metadata.OfType<RouteAccess>().LastOrDefault() ?? new RouteAccess(Permissions.Admin);
        }

        Grants = [.. metadata.OfType<AppRoute>().Select(route => route.Grant).OfType<string>().Distinct()];
        IsProbe = metadata.OfType<ProbeRoute>().Any();
        IsTandemApi = metadata.OfType<ApiRoute>().Any();
        NeedsApiRole = metadata.OfType<NeedsApiRole>().Any();
        IsPage = metadata.OfType<PageRoute>().Any();
        IsSubjectToLoadShedding = !IsPage && !metadata.OfType<ExemptFromLoadShedding>().Any();
        Transaction = metadata.OfType<TransactionOptions>().LastOrDefault();
        BeforeTransaction = metadata.OfType<BeforeTransaction>().LastOrDefault();
        Advice = IsAppRoute ? SharingAdvice.ForAppCode() : SharingAdvice.ForTandemCode();
        BoundType = FindJsonBodyType(metadata);
        QueryNames = Access.TakesTicket
            ? [.. FindQueryNames(metadata, pattern), "ticket"]
            : FindQueryNames(metadata, pattern);
    }

    public RequestDelegate Handler { get; }

    public string Pattern { get; }

    /// <summary>Whether it needs no credentials.</summary>
    public bool IsOpen { get; }

    public RouteAccess Access { get; }

    /// <summary>Whether the app mapped it, and not Tandem.</summary>
    public bool IsAppRoute { get; }

    /// <summary>The grants that a route of the app's asks for. The caller needs all of them.</summary>
    public string[] Grants { get; }

    /// <summary>Whether it is one of Tandem's health probes.</summary>
    public bool IsProbe { get; }

    /// <summary>Whether it is one of Tandem's REST routes, rather than a page or a route of the app.</summary>
    public bool IsTandemApi { get; }

    public bool NeedsApiRole { get; }

    public bool IsPage { get; }

    /// <summary>Whether the <see cref="LoadShedder"/> counts its requests, and may refuse them.</summary>
    public bool IsSubjectToLoadShedding { get; }

    public TransactionOptions? Transaction { get; }

    public BeforeTransaction? BeforeTransaction { get; }

    public SharingAdvice Advice { get; }

    /// <summary>For a route of the app's, the type that ASP.NET Core binds its JSON body to.</summary>
    public Type? BoundType { get; }

    /// <summary>The query parameters that the handler takes, in lower case.</summary>
    public string[] QueryNames { get; }

    private static Type? FindJsonBodyType(IList<object> metadata)
    {
        var accepted = metadata.OfType<IAcceptsMetadata>();
        return accepted.LastOrDefault(body => body.ContentTypes.Contains("application/json"))?.RequestType;
    }

    private static string[] FindQueryNames(IList<object> metadata, RoutePattern pattern) =>
        [
            .. metadata
                .OfType<IParameterBindingMetadata>()
                .Where(parameter => IsQueryParameter(parameter, pattern))
                .Select(parameter => parameter.Name.ToLowerInvariant()),
        ];

    // Tandem's handlers take every query parameter as a string.
    private static bool IsQueryParameter(IParameterBindingMetadata parameter, RoutePattern pattern) =>
        parameter.ParameterInfo.ParameterType == typeof(string)
        && pattern.GetParameter(parameter.Name) is null
        && !parameter.ParameterInfo.GetCustomAttributes(inherit: true).OfType<IFromHeaderMetadata>().Any();
}
