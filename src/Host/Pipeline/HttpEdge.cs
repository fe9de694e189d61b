using Microsoft.AspNetCore.HttpOverrides;

namespace Tandem.Host;

/// <summary>Puts what the settings ask for ahead of the app's own middleware. Without them it adds nothing.</summary>
internal sealed class HttpEdge(IServiceProvider services) : IStartupFilter
{
    private static readonly string[] ExposedHeaders =
    [
        "ETag",
        "Location",
        "Age",
        "Retry-After",
        "Poll-Stale",
        "Idempotency-Replayed",
        "X-RateLimit-Limit",
        "X-RateLimit-Remaining",
        "X-RateLimit-Reset",
        RequestAuthorizer.AntiforgeryHeader,
        "Upload-Offset",
        "Upload-Length",
        "Upload-Status",
        "Upload-Expires",
        "Upload-Metadata",
        "Tus-Resumable",
    ];

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            var settings = services.GetRequiredService<HttpSettings>();
            if (settings.TrustedProxies.Count > 0)
            {
                // ASP.NET Core's own default trusts loopback.
                var options = new ForwardedHeadersOptions
                {
                    ForwardedHeaders =
                        ForwardedHeaders.XForwardedFor
                        | ForwardedHeaders.XForwardedProto
                        | ForwardedHeaders.XForwardedHost,
                    ForwardLimit = null,
                };
                options.KnownProxies.Clear();
                options.KnownIPNetworks.Clear();
                settings
                    .TrustedProxies.ToList()
                    .ForEach(entry => options.KnownIPNetworks.Add(HttpSettings.RangeOf(entry)!.Value));
                app.UseForwardedHeaders(options);
            }

            if (settings.PathBase?.Trim('/') is [_, ..] pathBase)
            {
                app.UsePathBase($"/{pathBase}");
            }

            if (settings.CorsOrigins.Count > 0)
            {
                app.UseWhen(IsForOtherSites, branch => branch.UseCors(policy =>
                    {
                        policy
                            .AllowAnyHeader()
                            .AllowAnyMethod()
                            .WithExposedHeaders(ExposedHeaders)
                            .SetPreflightMaxAge(TimeSpan.FromHours(1));
                        _ = settings.CorsOrigins.Contains("*")
                            ? policy.AllowAnyOrigin()
                            : policy
                                .WithOrigins([
                                    .. settings.CorsOrigins.Select(origin =>
                                        new Uri(origin).GetLeftPart(UriPartial.Authority)
                                    ),
                                ])
                                .AllowCredentials();
                    }));
            }

            next(app);
        };

    // Sentry's route answers every site by itself.
    private static bool IsForOtherSites(HttpContext context) =>
        (context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments("/poll"))
        && context.Request.Path.Value!.Split('/') is not [_, _, [>= '0' and <= '9', ..], "envelope", ..];
}
