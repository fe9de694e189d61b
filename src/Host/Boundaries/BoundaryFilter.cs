using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>Runs a route's handler behind a boundary.</summary>
internal sealed class BoundaryFilter(string name) : IEndpointFilter
{
    /// <summary>Finds a mistyped name at start rather than at the route's first request.</summary>
    public static void CheckNames(EndpointDataSource routes, Boundaries boundaries)
    {
        foreach (var route in routes.Endpoints)
        {
            foreach (var filter in route.Metadata.OfType<BoundaryFilter>())
            {
                filter.CheckName(route, boundaries);
            }
        }
    }

    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var http = context.HttpContext;
        var work = http.RequestServices.GetRequiredService<UnitOfWork>();
        var requestAborted = http.RequestAborted;

        // A retry begins with a rollback, which would lose what was written before this filter.
        var isRepeatable = IsIdempotent(http.Request) && CanRepeatBody(http) && !work.HasWork;
        var hooks = new RetryHooks
        {
            MayRetry = (_, _) => isRepeatable && !HasReplied(http.Response),
            BeforeRetry = (_, _) => work.RollbackAsync(),
        };

        var boundary = http.RequestServices.GetRequiredService<Boundaries>()[name];
        RunResult<object?> result;
        try
        {
            result = await boundary.TryRunAsync(token => AttemptAsync(context, next, token), hooks, requestAborted);
        }
        finally
        {
            http.RequestAborted = requestAborted;
        }

        // On a route of the request pipeline, that pipeline rolls back and writes the problem reply.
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

    private static bool IsIdempotent(HttpRequest request) =>
        RequestAuthorizer.HasSafeMethod(request)
        || HttpMethods.IsPut(request.Method)
        || HttpMethods.IsDelete(request.Method);

    // A body that was bound to a parameter is still there for a retry. One that the handler reads would be empty.
    private static bool CanRepeatBody(HttpContext http)
    {
        if (http.Features.Get<IHttpRequestBodyDetectionFeature>() is { CanHaveBody: false })
        {
            return true;
        }

        var boundType = http.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType;
        return boundType is not null && boundType != typeof(Stream);
    }

    private static bool HasReplied(HttpResponse response) =>
        response.HasStarted
        || response.Body is { CanSeek: true, Length: > 0 }
        || response.BodyWriter is { CanGetUnflushedBytes: true, UnflushedBytes: > 0 };

    private void CheckName(Endpoint route, Boundaries boundaries)
    {
        try
        {
            _ = boundaries[name];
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
