using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>What the pipeline needs to know about a route, worked out once.</summary>
internal sealed class PipelineRoute
{
    private readonly string[] _queryNames;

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
        IsProbe = new PathString(Pattern).StartsWithSegments("/health") && !IsAppRoute;
        IsApi = metadata.OfType<ApiRoute>().Any();
        NeedsApiRole = metadata.OfType<NeedsApiRole>().Any();
        IsPage = metadata.OfType<PageRoute>().Any();
        IsMetered = !IsPage && !metadata.OfType<Unmetered>().Any();
        Transaction = metadata.OfType<TransactionOptions>().LastOrDefault();
        BoundType = metadata
            .OfType<IAcceptsMetadata>()
            .LastOrDefault(accepts => accepts.ContentTypes.Contains("application/json"))
            ?.RequestType;
        _queryNames =
        [
            .. metadata
                .OfType<IParameterBindingMetadata>()
                .Where(parameter =>
                    parameter.ParameterInfo.ParameterType == typeof(string)
                    && pattern.GetParameter(parameter.Name) is null
                    && !parameter.ParameterInfo.GetCustomAttributes(true).OfType<IFromHeaderMetadata>().Any()
                )
                .Select(parameter => parameter.Name.ToLowerInvariant()),
        ];
    }

    public RequestDelegate Handler { get; }

    public string Pattern { get; }

    public bool IsOpen { get; }

    public RouteAccess Access { get; }

    /// <summary>Whether it is the app's own.</summary>
    public bool IsAppRoute { get; }

    /// <summary>What the app's own route needs.</summary>
    public string[] Grants { get; }

    public bool IsProbe { get; }

    public bool IsApi { get; }

    public bool NeedsApiRole { get; }

    public bool IsPage { get; }

    public bool IsMetered { get; }

    public TransactionOptions? Transaction { get; }

    /// <summary>For a route of the app's, the type that ASP.NET Core binds its JSON body to.</summary>
    public Type? BoundType { get; }

    /// <summary>Checks the path and query of a REST request. Every route value is a key, a name or an id.</summary>
    public void CheckTarget(HttpContext context)
    {
        var request = context.Request;
        foreach (var (name, value) in request.RouteValues)
        {
            var text = (string)value!;

            // Routing leaves an encoded slash as it is, so only the raw target tells it from an encoded percent sign.
            var hasSlash =
                text.Contains("%2F", StringComparison.OrdinalIgnoreCase)
                && context
                    .Features.GetRequiredFeature<IHttpRequestFeature>()
                    .RawTarget.Split('?')[0]
                    .Contains("%2F", StringComparison.OrdinalIgnoreCase);
            if (
                (
                    hasSlash ? Names.Problem("/")
                    : name == "pattern" ? Names.PatternProblem(text)
                    : Names.Problem(text)
                ) is
                { } problem
            )
            {
                throw FieldErrors.Single(name, problem);
            }
        }

        if (request.QueryString.HasValue)
        {
            CheckQuery(request);
        }
    }

    // Ignoring ?pth= on a write would replace a whole document. A read may carry strangers, such as cache busters.
    private void CheckQuery(HttpRequest request)
    {
        var errors = new FieldErrors();
        foreach (var (name, values) in request.Query)
        {
            if (_queryNames.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                errors.Add(
                    name,
                    values.Count > 1 ? "This parameter appears twice."
                        : values[0]!.Contains('\0') ? "Must not contain NUL."
                        : null
                );
            }
            else if (!HttpMethods.IsGet(request.Method) || _queryNames.Any(known => Spelling.IsNear(name, known)))
            {
                errors.Add(
                    StorableText.Clip(name, 80),
                    "This query parameter is unknown.",
                    Spelling.Nearest(name, _queryNames)
                );
            }
        }

        errors.ThrowIfAny();
    }
}
