using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>Runs a route's handler behind a boundary.</summary>
internal sealed class BoundaryFilter(string name) : IEndpointFilter
{
    private string Name => name;

    /// <summary>Finds a mistyped name at start rather than at the route's first request.</summary>
    public static void CheckNames(EndpointDataSource routes, Boundaries boundaries)
    {
        foreach (
            var (route, filter) in routes.Endpoints.SelectMany(
                route => route.Metadata.OfType<BoundaryFilter>(),
                (route, filter) => (route, filter)
            )
        )
        {
            try
            {
                _ = boundaries[filter.Name];
            }
            catch (ArgumentException exception)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"{route.DisplayName} cannot be used. {exception.Message}"
                );
            }
        }
    }

    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var http = context.HttpContext;
        var work = http.RequestServices.GetRequiredService<UnitOfWork>();
        var aborted = http.RequestAborted;

        // What was written before this filter could not be written again after a rollback.
        var isRepeatable = IsRepeatable(http) && !work.HasWork;
        var hooks = new RetryHooks
        {
            MayRetry = (_, _) => isRepeatable && !HasReplied(http.Response),
            BeforeRetry = (_, _) => work.RollbackAsync(),
        };
        RunResult<object?> result;
        try
        {
            result = await http
                .RequestServices.GetRequiredService<Boundaries>()[name]
                .TryRunAsync(token => AttemptAsync(context, next, token), hooks, aborted);
        }
        finally
        {
            http.RequestAborted = aborted;
        }

        if (result.Succeeded || http.GetEndpoint()?.Metadata.GetMetadata<PipelineRoute>() is not null)
        {
            return result.ValueOrThrow();
        }

        await work.RollbackAsync();
        await http.RequestServices.GetRequiredService<ProblemWriter>().WriteAsync(http, null, result.Exception);
        return Results.Empty;
    }

    // The handler's token was bound before this filter ran, so it is swapped for the attempt's.
    private static async Task<object?> AttemptAsync(
        EndpointFilterInvocationContext context,
        EndpointFilterDelegate next,
        CancellationToken token
    )
    {
        context.HttpContext.RequestAborted = token;
        for (var i = 0; i < context.Arguments.Count; i++)
        {
            if (context.Arguments[i] is CancellationToken)
            {
                context.Arguments[i] = token;
            }
        }

        return await next(context);
    }

    // A body that the handler reads by itself would be empty the second time.
    private static bool IsRepeatable(HttpContext http) =>
        (
            RequestAuthorizer.IsSafe(http.Request)
            || HttpMethods.IsPut(http.Request.Method)
            || HttpMethods.IsDelete(http.Request.Method)
        )
        && (
            http.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == false
            || http.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType is { } type
                && type != typeof(Stream)
        );

    private static bool HasReplied(HttpResponse response) =>
        response.HasStarted
        || response.Body is { CanSeek: true, Length: > 0 }
        || response.BodyWriter is { CanGetUnflushedBytes: true, UnflushedBytes: > 0 };
}
