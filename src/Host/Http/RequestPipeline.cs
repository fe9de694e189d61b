using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.OutputCaching;

namespace Tandem.Host;

/// <summary>
/// The way of every request: access, idempotency, the handler, the commit, and only then the reply. It wraps each
/// endpoint instead of being middleware, so that it does not depend on the order of the app's own.
/// </summary>
internal sealed class RequestPipeline(Admission admission, Gatekeeper gatekeeper, Idempotency idempotency, ProblemWriter problems, NodeRoles roles, QueryWatch queries, ErrorRate errorRate)
{
    private const string VisitHeader = "Visit-Id";

    public Task RunAsync(HttpContext context, PipelineRoute route) =>
        queries.IsOn && !route.IsApi ? queries.RunAsync($"{context.Request.Method} {route.Pattern}", () => AnswerAsync(context, route)) : AnswerAsync(context, route);

    private async Task AnswerAsync(HttpContext context, PipelineRoute route)
    {
        using var operation = OperationScope.Begin();
        using var ticket = route.IsMetered ? admission.TryEnter() : null;
        operation.Address = context.Connection.RemoteIpAddress;
        if (route.IsApi || route.IsPage)
        {
            var headers = context.Response.Headers;
            (headers.XContentTypeOptions, headers.XFrameOptions, headers["Referrer-Policy"]) = ("nosniff", "DENY", "same-origin");
        }

        // The app's output cache does not know Tandem's session cookie, so it would replay an admin's reply to anyone.
        if (!route.IsApps && context.Features.Get<IOutputCacheFeature>() is { } outputCache)
        {
            outputCache.Context.AllowCacheStorage = false;
        }

        try
        {
            if (ticket is not null)
            {
                Attach(ticket, context, route);
            }
            else if (route.IsMetered)
            {
                await problems.WriteAsync(context, route, admission.RefuseEntry());
                return;
            }

            if (route.NeedsApiRole && !roles.Api)
            {
                throw new TandemException(ErrorCodes.NotFound, "This node has the worker role only (Tandem:Roles). Send this request to an api node.");
            }

            var caller = await gatekeeper.AdmitAsync(context, route);
            operation.User = caller.Credential == Credential.None ? null : caller.Subject;
            operation.Visit = context.Request.Headers[VisitHeader] is [{ Length: > 0 and <= 64 } visit] ? visit : caller.IsVisitor ? caller.Id : null;
            if (route.IsApi && !route.Access.IsForeign)
            {
                route.CheckTarget(context);
            }

            if (route.Transaction is { } options)
            {
                await WriteInAttemptsAsync(context, route, caller, options);
                return;
            }

            if (!Gatekeeper.IsSafe(context.Request))
            {
                await WriteAsync(context, route, caller);
                return;
            }

            await route.Handler(context);
            if (!route.IsApi)
            {
                await FinishAsync(context, context.RequestServices.GetRequiredService<UnitOfWork>());
            }
        }
        catch (Exception exception)
        {
            await context.RequestServices.GetRequiredService<UnitOfWork>().RollbackAsync();
            await problems.WriteAsync(context, route, exception);
        }
        finally
        {
            // A probe's own answer must not keep the rate that it reports up.
            if (!route.IsProbe)
            {
                errorRate.Count(context.Response.StatusCode >= StatusCodes.Status500InternalServerError);
            }
        }
    }

    private static void Attach(Admission.Ticket ticket, HttpContext context, PipelineRoute route)
    {
        if (!Gatekeeper.IsSafe(context.Request))
        {
            context.Features.Set(ticket);
        }
        else if (!route.IsApi)
        {
            // An app's own stream or download gives up its place once it has begun.
            context.Response.OnStarting(() =>
            {
                ticket.Dispose();
                return Task.CompletedTask;
            });
        }
    }

    private static bool Succeeded(HttpContext context) => context.Response.StatusCode < StatusCodes.Status400BadRequest;

    private static Task FinishAsync(HttpContext context, UnitOfWork work) => Succeeded(context) ? work.CompleteAsync() : work.RollbackAsync();

    private async Task WriteInAttemptsAsync(HttpContext context, PipelineRoute route, Caller caller, TransactionOptions options)
    {
        await RequestBody.ReadBytesAsync(context);
        var headers = context.Response.Headers.ToList();
        await context.RequestServices.GetRequiredService<UnitOfWork>().RetryAsync(options, cancellationToken: context.RequestAborted, attempt: () =>
        {
            // Each attempt meets the request as it came, and nothing of the reply before.
            RequestBody.Rewind(context);
            context.Response.Clear();
            headers.ForEach(context.Response.Headers.Add);
            return WriteAsync(context, route, caller);
        });
    }

    // The reply is held back until the commit: acknowledged means durable.
    private async Task WriteAsync(HttpContext context, PipelineRoute route, Caller caller)
    {
        var work = context.RequestServices.GetRequiredService<UnitOfWork>();
        await (context.GetEndpoint()!.Metadata.GetMetadata<BeforeTransaction>()?.WaitAsync(context) ?? Task.CompletedTask);
        var attempt = await idempotency.BeginAsync(context, caller, work);
        if (attempt?.Replay is { } replay)
        {
            await work.RollbackAsync();
            await replay.WriteToAsync(context.Response);
            return;
        }

        context.Features.Set(attempt);
        var json = route.BoundType is null ? null : await RequestBody.NormalizeAsync(context);
        var wire = context.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        using var buffer = new MemoryStream();
        var held = new StreamResponseBodyFeature(buffer);
        context.Features.Set<IHttpResponseBodyFeature>(held);
        try
        {
            await route.Handler(context);
            await held.CompleteAsync();
        }
        finally
        {
            context.Features.Set(wire);
        }

        var body = buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
        if (route.BoundType is { } type && body.IsEmpty && context.Response.StatusCode == StatusCodes.Status400BadRequest)
        {
            // ASP.NET Core says nothing about a body that it cannot bind.
            var errors = new FieldErrors();
            JsonBinder.Bind(json ?? TandemJson.EmptyObject, type, errors);
            throw errors.Any ? errors.ToException() : new TandemException(ErrorCodes.Invalid, "The request's body or parameters are not valid.");
        }

        if (attempt is not null && Succeeded(context))
        {
            await attempt.RecordAsync(work, context.Response, body);
        }

        await FinishAsync(context, work);
        if (context.Features.Get<LateReply>() is { } late)
        {
            body = await late.WriteAsync();
            await (attempt?.AmendAsync(work, context.Response, body) ?? Task.CompletedTask);
        }

        if (!body.IsEmpty)
        {
            context.Response.ContentLength = body.Length;
            await context.Response.BodyWriter.WriteAsync(body);
        }
    }
}

internal static class RequestPipelineRegistration
{
    public static IServiceCollection AddRequestPipeline(this IServiceCollection services)
    {
        services.AddCors().Insert(0, ServiceDescriptor.Singleton<IStartupFilter, HttpEdge>());
        return services.AddSingleton<RequestPipeline>().AddSingleton<Admission>().AddSingleton<Idempotency>().AddSingleton<ProblemWriter>().AddSingleton<ErrorCatalog>().AddSingleton<FriendlyMessages>();
    }
}
