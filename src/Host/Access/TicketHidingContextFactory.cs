using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>
/// Takes a stream ticket out of a request's URL before anything can log it. Middleware would be too late: ASP.NET Core
/// logs and traces the URL before the first one runs.
/// </summary>
internal sealed partial class TicketHidingContextFactory(IHttpContextFactory inner) : IHttpContextFactory
{
    private const string Hidden = "hidden";

    /// <summary>Wraps the host's factory. A worker has none.</summary>
    public static void Register(IServiceCollection services)
    {
        if (
            services.LastOrDefault(service =>
                service.ServiceType == typeof(IHttpContextFactory) && !service.IsKeyedService
            )
            is not { } original
        )
        {
            return;
        }

        services.AddSingleton<IHttpContextFactory>(provider =>
        {
            var inner = original.ImplementationInstance
                ?? original.ImplementationFactory?.Invoke(provider)
                ?? ActivatorUtilities.CreateInstance(provider, original.ImplementationType!);
            return new TicketHidingContextFactory((IHttpContextFactory)inner);
        });
    }

    public HttpContext Create(IFeatureCollection featureCollection)
    {
        if (
            featureCollection.Get<IHttpRequestFeature>() is { QueryString.Length: > 0 } request
            && TicketInQuery().Match(request.QueryString) is { Success: true } ticket
        )
        {
            featureCollection.Set(new Ticket(ticket.Value));
            request.QueryString = TicketInQuery().Replace(request.QueryString, Hidden);
            request.RawTarget = TicketInQuery().Replace(request.RawTarget, Hidden);
        }

        return inner.Create(featureCollection);
    }

    public void Dispose(HttpContext httpContext) => inner.Dispose(httpContext);

    [GeneratedRegex("(?<==)" + StreamTickets.Prefix + "[0-9a-f]{48}")]
    private static partial Regex TicketInQuery();

    /// <summary>The request's feature that holds what was taken out.</summary>
    internal sealed record Ticket(string Value);
}
