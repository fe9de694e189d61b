using System.Text.Json;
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
        var headers = AllowAnyOrigin(context);

        // A key in the request is checked before the body is read. Without one, the envelope must name it.
        var key = KeyInRequest(context.Request);
        var caller = key is null ? null : await AuthenticateAsync(key, context);
        var body = await RequestBody.ReadBytesAsync(context);
        var envelope = SentryEnvelope.Parse(body, limits, RequestBody.CreateValueCounter(context, limits));
        caller ??= await AuthenticateAsync(KeyInEnvelope(envelope), context);

        var reports = ToReports(envelope, project, time);
        foreach (var report in reports)
        {
            caller.Require(Permissions.ErrorsIngest, report.Service);
        }

        try
        {
            if (settings.SentryEventsPerMinute is { } eventsPerMinute)
            {
                await EnforceRateLimitAsync(context, caller, reports.Count, eventsPerMinute);
            }

            await ingest.StoreAsync(reports, hasForeignIds: true, work);
        }
        catch (TandemException exception)
            when (exception.Code == ErrorCodes.RateLimited || exception.Code == ErrorCodes.Overloaded)
        {
            // SDKs back off only after a 429, so an overloaded node answers with one too.
            var delay = exception.RetryDelay!.Value;
            var seconds = (long)Math.Ceiling(delay.TotalSeconds);
            headers["X-Sentry-Rate-Limits"] = $"{Numbers.Format(seconds)}:error:key";
            throw new TandemException(ErrorCodes.RateLimited, exception.Message).WithRetryDelay(delay);
        }

        var id = reports.Count > 0 ? reports[0].Id : EventIdIn(envelope.Header);
        return new Accepted(id?.ToString("N"));
    }

    private static string? KeyInRequest(HttpRequest request)
    {
        var match = KeyInHeader().Match($"{request.Headers["X-Sentry-Auth"]} {request.Headers.Authorization}");
        return match.Success ? match.Groups[1].Value : QueryParameters.TrimOrNull(request.Query["sentry_key"]);
    }

    // A DSN is a URL whose user is the key.
    private static string? KeyInEnvelope(SentryEnvelope envelope)
    {
        var dsn = envelope.Header.At("dsn").AsText();
        return Uri.TryCreate(dsn, UriKind.Absolute, out var url) ? url.UserInfo.Split(':')[0] : null;
    }

    private static async Task<Caller> AuthenticateAsync(string? key, HttpContext context)
    {
        if (string.IsNullOrEmpty(key))
        {
            throw new TandemException(
                ErrorCodes.CredentialsMissing,
                "Send the DSN's key in X-Sentry-Auth, as ?sentry_key=, or in the envelope's dsn."
            );
        }

        var apiKey = await context.RequestServices.GetRequiredService<ApiKeys>().FindAsync(key);
        if (apiKey?.BearerCaller is not { } caller)
        {
            throw new TandemException(ErrorCodes.CredentialsInvalid, "The DSN's key is unknown, expired or revoked.");
        }

        context.Features.Set(caller);
        caller.Require(Permissions.ErrorsIngest);
        return caller;
    }

    private static List<ErrorReport> ToReports(SentryEnvelope envelope, long project, TimeProvider time)
    {
        var reports = new List<ErrorReport>();
        foreach (var (index, json) in envelope.Events.Index())
        {
            // The id in the envelope's header is the first event's, and overrules the one in the event.
            var idInHeader = index == 0 ? EventIdIn(envelope.Header) : null;
            var id = idInHeader ?? EventIdIn(json) ?? Guid.CreateVersion7();
            reports.Add(SentryEvent.ToReport(json, id, Numbers.Format(project), time.GetUtcNow()));
        }

        return reports;
    }

    private static Guid? EventIdIn(JsonElement json) =>
        Guid.TryParse(json.At("event_id").AsText(), out var id) && id != Guid.Empty ? id : null;

    // Each event counts as a call.
    private static async Task EnforceRateLimitAsync(HttpContext context, Caller caller, int events, int eventsPerMinute)
    {
        var windows = context.RequestServices.GetRequiredService<RateWindows>();
        for (var counted = 0; counted < events; counted++)
        {
            var window = await windows.CountAsync($"sentry {caller.Id}", TimeSpan.FromMinutes(1));
            if (window.Calls > eventsPerMinute)
            {
                const string Message = "The key is over Tandem:Errors:SentryEventsPerMinute.";
                throw new TandemException(ErrorCodes.RateLimited, Message).WithRetryDelay(window.Left);
            }
        }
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
