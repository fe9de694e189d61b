using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Diagnostics;

namespace Tandem.Host;

/// <summary>
/// Hands a request's failure to the error handler, and answers with problem JSON or, for a browser, a page.
/// </summary>
internal sealed class ProblemWriter(
    ErrorHandler errors,
    FriendlyMessages messages,
    SecurityLog security,
    OutageReasons outages,
    IHostEnvironment environment
)
{
    public async Task WriteAsync(HttpContext context, PipelineRoute? route, Exception exception)
    {
        if (HasHungUp(context, exception))
        {
            context.Abort();
            return;
        }

        var problem = Report(context, exception);
        if (context.Response.HasStarted)
        {
            // Cutting the connection is the only way left to say that the reply is not whole.
            context.Abort();
            return;
        }

        SetStatusAndHeaders(context.Response, problem, exception);
        await WriteBodyAsync(context, route, problem);
    }

    /// <summary>Logs and stores the failure, and returns what the caller may know of it.</summary>
    public Problem Report(HttpContext context, Exception exception)
    {
        var origin = OriginOf(context);
        var failure = errors.Handle(exception, origin);
        var code = failure.Code;
        var report = failure.Report;
        security.LogRefusal(context, code);

        var text = messages.For(code, context.Request.Headers.AcceptLanguage, PlaceholderValuesOf(report));
        var coded = exception as TandemException;
        var isDevelopment = environment.IsDevelopment();
        var outageReason = code == ErrorCodes.DatabaseUnavailable ? outages.For(exception) : null;
        var detail = isDevelopment || IsMessagePublic(exception, code) ? report.Message : outageReason ?? text.Message;
        var traceId = report.TraceId ?? origin.TraceId!;
        var type = $"{RoutePrefix.RootOf(context)}/api/errors/codes#{code.Id}";
        return new Problem(type, text.Title, code.HttpStatus, detail, code.Id, code.Category, code.Recovery, traceId)
        {
            Message = text.Message,
            Help = text.Help,
            Language = text.Language,
            Errors = coded?.Errors?.ToDictionary(field => field.Key, field => field.Value.SelectArray(Redactor.Redact)),
            Suggestions = coded?.Suggestions,
            Index = exception.Data[nameof(Problem.Index)] as int?,
            ErrorId = failure.BelongsInInbox || code.HttpStatus >= 500 ? report.Id : null,
            Hint = isDevelopment ? code.Hint : null,
            Context = isDevelopment ? report.Context : null,
            Stack = isDevelopment ? report.StackTrace : null,
        };
    }

    public static bool HasHungUp(HttpContext context, Exception exception)
    {
        // Kestrel can fail a read of the body with one of these before it cancels the token.
        if (exception is ConnectionResetException or ConnectionAbortedException)
        {
            return true;
        }

        return context.RequestAborted.IsCancellationRequested && exception is OperationCanceledException or IOException;
    }

    public static ErrorOrigin OriginOf(HttpContext context)
    {
        // The app's exception handler replaces the request's endpoint by that of its error page.
        var endpoint =
            (context.Features.Get<IExceptionHandlerFeature>()?.Endpoint ?? context.GetEndpoint()) as RouteEndpoint;
        var traceId = Activity.Current?.TraceId.ToString() ?? ActivityTraceId.CreateRandom().ToString();
        var route = $"{context.Request.Method} /{endpoint?.RoutePattern.RawText?.Trim('/')}";
        var facts = new
        {
            route,
            path = context.Request.Path.Value,
            user = context.Features.Get<Caller>()?.Id,
            address = context.Connection.RemoteIpAddress?.ToString(),
            userAgent = QueryParameters.TrimOrNull(context.Request.Headers.UserAgent),
        };
        return new ErrorOrigin(route, "request", facts) { TraceId = traceId };
    }

    private static JsonObject PlaceholderValuesOf(ErrorReport report)
    {
        var values = report.Context["data"]?.DeepClone() as JsonObject ?? [];
        values["errorId"] = report.Id.ToString();
        return values;
    }

    // Any other exception's message may show internals.
    private static bool IsMessagePublic(Exception exception, ErrorCode code)
    {
        if (exception is TandemException coded)
        {
            return code.HttpStatus < 500 || coded.IsMessagePublic;
        }

        return exception is BadHttpRequestException || ExceptionMappings.Find(exception)?.HttpStatus < 500;
    }

    private static void SetStatusAndHeaders(HttpResponse response, Problem problem, Exception exception)
    {
        response.StatusCode = problem.Status;
        response.Headers.ContentLanguage = problem.Language;
        response.Headers.CacheControl = "no-store";

        // The route may have set these for its success.
        response.Headers.ETag = default;
        response.Headers.Location = default;

        var retryDelay = ErrorClassifier.RetryDelayOf(exception);
        var invitesRetry =
            problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable;
        if (retryDelay is not null || invitesRetry)
        {
            var seconds = (long)Math.Ceiling(retryDelay?.TotalSeconds ?? 0);
            response.Headers.RetryAfter = Numbers.Format(Math.Max(1, seconds));
        }

        if (problem.Status == StatusCodes.Status401Unauthorized)
        {
            response.Headers.WWWAuthenticate = "Bearer";
        }
    }

    private static Task WriteBodyAsync(HttpContext context, PipelineRoute? route, Problem problem)
    {
        var request = context.Request;
        if (!Page.IsHtmlRequested(request))
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(problem, TandemJson.Options);
            return Reply.WriteAsync(context.Response, json, "application/problem+json");
        }

        var isForbidden = problem.Status == StatusCodes.Status403Forbidden;
        var needsSignIn = isForbidden || problem.Status == StatusCodes.Status401Unauthorized;
        if (route?.IsPage == true && needsSignIn)
        {
            var returnUrl = $"{request.PathBase}{request.Path}{request.QueryString}";
            return SignInPage.WriteAsync(context, returnUrl, isForbidden ? problem.Detail : null);
        }

        return ErrorPage.WriteAsync(context, problem);
    }
}
