using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Sentry's envelope endpoint. A DSN's key is an API key, and pages on any site may send it.</summary>
internal static partial class SentryRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var sentry = app.MapGroup("/api/{project:long}/envelope")
            .WithTags("Errors")
            .OpenToEveryone()
            .WithMetadata(new RouteAccess(null) { IsThirdPartyProtocol = true }, new BulkRoute());
        sentry
            .MapPost("", PostAsync)
            .WithSummary("Take an envelope from a Sentry SDK")
            .WithDescription("The DSN's key needs `errors:ingest`.");
        sentry.MapMethods("", [HttpMethods.Options], Preflight).ExcludeFromDescription();
    }

    private static IResult Preflight(HttpContext context)
    {
        var headers = AllowAnyOrigin(context);
        headers.AccessControlAllowMethods = "POST";
        headers.AccessControlMaxAge = "3600";
        headers.AccessControlAllowHeaders =
            "content-type, content-encoding, x-sentry-auth, authorization, sentry-trace, baggage";
        return Results.NoContent();
    }

    private static async Task<Reply<Accepted>> PostAsync(
        long project,
        HttpContext context,
        ErrorIngest ingest,
        UnitOfWork work,
        Limits limits,
        ErrorSettings settings,
        TimeProvider time
    )
    {
        var request = context.Request;
        var headers = AllowAnyOrigin(context);
        var key = KeyInHeader().Match($"{request.Headers["X-Sentry-Auth"]} {request.Headers.Authorization}")
            is { Success: true } given
            ? given.Groups[1].Value
            : Query.Text(request.Query["sentry_key"]);
        var caller = key is null ? null : await AdmitAsync(key, context);
        var envelope = SentryEnvelope.Parse(
            await RequestBody.ReadBytesAsync(context),
            limits,
            RequestBody.ValueCounter(context, limits)
        );
        caller ??= await AdmitAsync(
            Uri.TryCreate(envelope.Header.At("dsn").AsText(), UriKind.Absolute, out var dsn)
                ? dsn.UserInfo.Split(':')[0]
                : null,
            context
        );

        var named = IdIn(envelope.Header);
        var reports = envelope
            .Events.Select(
                (one, index) =>
                    SentryEvent.ToReport(
                        one,
                        (index == 0 ? named : null) ?? IdIn(one) ?? Guid.CreateVersion7(),
                        Numbers.Text(project),
                        time.GetUtcNow()
                    )
            )
            .ToList();
        reports.ForEach(report => caller.Require(Permissions.ErrorsIngest, report.Service));
        try
        {
            foreach (var _ in settings.SentryEventsPerMinute is null ? [] : reports)
            {
                if (
                    await context
                        .RequestServices.GetRequiredService<RateWindows>()
                        .CountAsync($"sentry {caller.Id}", TimeSpan.FromMinutes(1))
                        is var window
                    && window.Calls > settings.SentryEventsPerMinute
                )
                {
                    throw new TandemException(
                        ErrorCodes.RateLimited,
                        "The key is over Tandem:Errors:SentryEventsPerMinute."
                    ).WithRetryDelay(window.Left);
                }
            }

            await ingest.StoreAsync(reports, hasForeignIds: true, work);
        }
        catch (TandemException exception)
            when (exception.Code == ErrorCodes.RateLimited || exception.Code == ErrorCodes.Overloaded)
        {
            // SDKs back off only after a 429.
            var delay = exception.RetryDelay!.Value;
            headers["X-Sentry-Rate-Limits"] = $"{Numbers.Text((long)Math.Ceiling(delay.TotalSeconds))}:error:key";
            throw new TandemException(ErrorCodes.RateLimited, exception.Message).WithRetryDelay(delay);
        }

        return new Accepted((reports.FirstOrDefault()?.Id ?? named)?.ToString("N"));
    }

    private static Guid? IdIn(System.Text.Json.JsonElement json) =>
        Guid.TryParse(json.At("event_id").AsText(), out var id) && id != Guid.Empty ? id : null;

    private static async Task<Caller> AdmitAsync(string? key, HttpContext context)
    {
        var caller = string.IsNullOrEmpty(key)
            ? throw new TandemException(
                ErrorCodes.CredentialsMissing,
                "Send the DSN's key in X-Sentry-Auth, as ?sentry_key=, or in the envelope's dsn."
            )
            : (await context.RequestServices.GetRequiredService<ApiKeys>().FindAsync(key))?.AsBearer
                ?? throw new TandemException(
                    ErrorCodes.CredentialsInvalid,
                    "The DSN's key is unknown, expired or revoked."
                );
        context.Features.Set(caller);
        caller.Require(Permissions.ErrorsIngest);
        return caller;
    }

    private static IHeaderDictionary AllowAnyOrigin(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.AccessControlAllowOrigin = "*";
        headers.AccessControlExposeHeaders = "x-sentry-error, x-sentry-rate-limits, retry-after";
        headers["Cross-Origin-Resource-Policy"] = "cross-origin";
        return headers;
    }

    [GeneratedRegex(@"(?:sentry_key *= *""?|Bearer +)([^\s,""]+)")]
    private static partial Regex KeyInHeader();

    private sealed record Accepted(string? Id);
}
