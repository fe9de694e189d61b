using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Connections;

namespace Tandem.Host;

/// <summary>Hands a request's failure to the error handler, and answers with problem JSON or, for a browser, a page.</summary>
internal sealed class ProblemWriter(
    ErrorHandler errors,
    FriendlyMessages messages,
    SecurityLog security,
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
        var response = context.Response;
        if (response.HasStarted)
        {
            // Cutting the connection is the only way left to say that the reply is not whole.
            context.Abort();
            return;
        }

        response.StatusCode = problem.Status;
        response.Headers.ContentLanguage = problem.Language;
        response.Headers.ETag = default;
        response.Headers.Location = default;
        response.Headers.CacheControl = "no-store";
        if (
            (ErrorClassifier.RetryDelayOf(exception) ?? (problem.Status is 429 or 503 ? TimeSpan.Zero : null)) is
            { } delay
        )
        {
            response.Headers.RetryAfter = Numbers.Text(Math.Max(1, (long)Math.Ceiling(delay.TotalSeconds)));
        }

        if (problem.Status == StatusCodes.Status401Unauthorized)
        {
            response.Headers.WWWAuthenticate = "Bearer";
        }

        await (
            !Page.IsWanted(context.Request)
                ? Reply.WriteAsync(
                    response,
                    JsonSerializer.SerializeToUtf8Bytes(problem, TandemJson.Options),
                    "application/problem+json"
                )
            : route?.IsPage == true && problem.Status is 401 or 403
                ? SignInPage.WriteAsync(
                    context,
                    $"{context.Request.PathBase}{context.Request.Path}{context.Request.QueryString}",
                    problem.Status == 403 ? problem.Detail : null
                )
            : ErrorPage.WriteAsync(context, problem)
        );
    }

    /// <summary>Logs and stores the failure, and returns what the caller may know of it.</summary>
    public Problem Report(HttpContext context, Exception exception)
    {
        var request = context.Request;
        var traceId = Activity.Current?.TraceId.ToString() ?? ActivityTraceId.CreateRandom().ToString();
        var route = $"{request.Method} /{(context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText?.Trim('/')}";
        var facts = new
        {
            route,
            path = request.Path.Value,
            user = context.Features.Get<Caller>()?.Id,
            address = context.Connection.RemoteIpAddress?.ToString(),
        };
        var (_, code, report, isStored) = errors.Handle(exception, new(route, "request", facts) { TraceId = traceId });

        security.Refused(context, code);

        var values = report.Context["data"]?.DeepClone() as JsonObject ?? [];
        values["errorId"] = report.Id.ToString();
        var (language, title, message, help) = messages.For(code, request.Headers.AcceptLanguage, values);
        var own = exception as TandemException;
        var isDevelopment = environment.IsDevelopment();
        var isPublic =
            isDevelopment
            || (own is not null && (code.HttpStatus < 500 || own.IsMessagePublic))
            || exception is BadHttpRequestException;
        return new(
            $"{request.PathBase}/api/errors/codes#{code.Id}",
            title,
            code.HttpStatus,
            isPublic ? report.Message : message,
            code.Id,
            code.Category,
            code.Recovery,
            traceId
        )
        {
            Message = message,
            Help = help,
            Language = language,
            Errors = own?.Errors?.ToDictionary(field => field.Key, field => field.Value.SelectArray(Redactor.Redact)),
            Suggestions = own?.Suggestions,
            Index = exception.Data[nameof(Problem.Index)] as int?,
            ErrorId = isStored || code.HttpStatus >= 500 ? report.Id : null,
            Hint = isDevelopment ? code.Hint : null,
            Context = isDevelopment ? report.Context : null,
            Stack = isDevelopment ? report.StackTrace : null,
        };
    }

    // Kestrel can fail a read of the body before it cancels the token.
    private static bool HasHungUp(HttpContext context, Exception exception) =>
        exception is ConnectionResetException or ConnectionAbortedException
        || (context.RequestAborted.IsCancellationRequested && exception is OperationCanceledException or IOException);
}
