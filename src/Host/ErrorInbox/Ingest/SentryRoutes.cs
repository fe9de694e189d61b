using System.Buffers.Text;
using System.IO.Pipelines;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>The endpoints of Sentry's SDKs. A DSN's key is an API key, and pages on any site may send it.</summary>
internal static partial class SentryRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var sentry = app.MapGroup("/api/{project:long}")
            .WithTags("Errors")
            .OpenToEveryone()
            .WithMetadata(new RouteAccess(null) { IsThirdPartyProtocol = true });
        sentry
            .MapPost("/envelope", PostEnvelopeAsync)
            .WithSummary("Take an envelope from a Sentry SDK")
            .WithDescription("The DSN's key needs `errors:ingest`.");
        sentry
            .MapPost("/store", PostEventAsync)
            .WithSummary("Take an event from an older Sentry SDK")
            .WithDescription("The DSN's key needs `errors:ingest`.");
        sentry.MapMethods("/envelope", [HttpMethods.Options], Preflight).ExcludeFromDescription();
        sentry.MapMethods("/store", [HttpMethods.Options], Preflight).ExcludeFromDescription();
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

    private static async Task<Reply<Accepted>> PostEnvelopeAsync(
        long project,
        HttpContext context,
        Limits limits,
        TimeProvider time
    )
    {
        AllowAnyOrigin(context);

        // A key in the request is checked before the body is read. Without one, the envelope's header must name it.
        var key = KeyInRequest(context.Request);
        var caller = key is null ? null : await AuthenticateAsync(key, context);
        await using var body = RequestBody.OpenStream(context, SentryEnvelopeReader.MaxEnvelopeBytes);
        var pipe = PipeReader.Create(body, new StreamPipeReaderOptions(leaveOpen: true));
        try
        {
            var envelope = new SentryEnvelopeReader(pipe, limits, CreateMemoryCharger(context, limits));
            var header = await envelope.ReadHeaderAsync();
            caller ??= await AuthenticateAsync(KeyInEnvelope(header), context);

            var reports = ToReports(await envelope.ReadItemsAsync(), EventIdIn(header), project, time);
            await StoreAsync(reports, project, caller, context);
            return new Accepted((reports.Count > 0 ? reports[0].Id : EventIdIn(header))?.ToString("N"));
        }
        finally
        {
            await pipe.CompleteAsync();
        }
    }

    private static async Task<Reply<Accepted>> PostEventAsync(
        long project,
        HttpContext context,
        Limits limits,
        TimeProvider time
    )
    {
        AllowAnyOrigin(context);
        var caller = await AuthenticateAsync(KeyInRequest(context.Request), context);
        var body = await UnpackAsync(await RequestBody.ReadBytesAsync(context), limits);
        var json = SentryEnvelopeReader.ParseObject(body, "The event");
        RequestBody.CreateValueCounter(context, limits)(LooseJson.CountValues(json));

        var reports = ToReports([new SentryItem(json)], idInHeader: null, project, time);
        await StoreAsync(reports, project, caller, context);
        return new Accepted(reports[0].Id.ToString("N"));
    }

    // The oldest SDKs send zlib's output in base64, and say so in no header. It always begins with an "e".
    private static async Task<byte[]> UnpackAsync(byte[] body, Limits limits)
    {
        if (body is not [(byte)'e', ..] || !Base64.IsValid(body))
        {
            return body;
        }

        Base64.DecodeFromUtf8InPlace(body, out var length);
        return await Decompression.InflateAsync(body[..length], "deflate", limits.BodyBytes, onRead: null)
            ?? throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The event's size in bytes",
                limits.BodyBytes,
                nameof(Limits.BodyBytes)
            );
    }

    private static Action<int, int> CreateMemoryCharger(HttpContext context, Limits limits)
    {
        var ticket = context.Features.Get<LoadShedder.Ticket>();
        var countValues = RequestBody.CreateValueCounter(context, limits);
        return (bytes, values) =>
        {
            ticket?.ChargeBytes(bytes);
            countValues(values);
        };
    }

    // A tag must neither lose an event nor widen a key. So one that the key may not write to leaves the event in its project.
    private static ErrorReport WithPermittedService(ErrorReport report, long project, Caller caller)
    {
        if (caller.Has(Permissions.ErrorsIngest, report.Service))
        {
            return report;
        }

        var service = Numbers.Format(project);
        caller.Require(Permissions.ErrorsIngest, service);
        return report with { Service = service };
    }

    private static async Task StoreAsync(List<ErrorReport> reports, long project, Caller caller, HttpContext context)
    {
        var services = context.RequestServices;
        var permitted = reports.ConvertAll(report => WithPermittedService(report, project, caller));
        try
        {
            if (services.GetRequiredService<ErrorSettings>().SentryEventsPerMinute is { } eventsPerMinute)
            {
                await EnforceRateLimitAsync(context, caller, reports.Count, eventsPerMinute);
            }

            var work = services.GetRequiredService<UnitOfWork>();
            await services.GetRequiredService<ErrorIngest>().StoreAsync(permitted, hasForeignIds: true, work);
        }
        catch (TandemException exception)
            when (exception.Code == ErrorCodes.RateLimited || exception.Code == ErrorCodes.Overloaded)
        {
            // SDKs back off only after a 429, so an overloaded node answers with one too.
            var delay = exception.RetryDelay!.Value;
            var seconds = (long)Math.Ceiling(delay.TotalSeconds);
            context.Response.Headers["X-Sentry-Rate-Limits"] = $"{Numbers.Format(seconds)}:error:key";
            throw new TandemException(ErrorCodes.RateLimited, exception.Message).WithRetryDelay(delay);
        }
    }

    private static string? KeyInRequest(HttpRequest request)
    {
        var match = KeyInHeader().Match($"{request.Headers["X-Sentry-Auth"]} {request.Headers.Authorization}");
        return match.Success ? match.Groups[1].Value : QueryParameters.TrimOrNull(request.Query["sentry_key"]);
    }

    // A DSN is a URL whose user is the key.
    private static string? KeyInEnvelope(JsonElement header)
    {
        var dsn = header.At("dsn").AsText();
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

    private static List<ErrorReport> ToReports(
        List<SentryItem> items,
        Guid? idInHeader,
        long project,
        TimeProvider time
    )
    {
        var service = Numbers.Format(project);
        var reports = new List<ErrorReport>();
        foreach (var (json, isCheckIn) in items)
        {
            if (!isCheckIn)
            {
                // The id in the envelope's header is the first event's, and overrules the one in the event.
                var id = idInHeader ?? EventIdIn(json) ?? Guid.CreateVersion7();
                idInHeader = null;
                reports.Add(SentryEvent.ToReport(json, id, service, time.GetUtcNow()));
            }
            else if (
                SentryEvent.CheckInToReport(
                    json,
                    EventIdIn(json, "check_in_id") ?? Guid.CreateVersion7(),
                    service,
                    time.GetUtcNow()
                ) is
                { } failure
            )
            {
                reports.Add(failure);
            }
        }

        return reports;
    }

    private static Guid? EventIdIn(JsonElement json, string member = "event_id") =>
        Guid.TryParse(json.At(member).AsText(), out var id) && id != Guid.Empty ? id : null;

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
