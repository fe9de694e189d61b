using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

internal static class BatchRoutes
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapPost("/api/batch", RunAsync)
            .WithMetadata(
                new RouteAccess(null) { IsPerItem = true, AdmitsVisitors = true },
                new BodyType(typeof(BatchRequest<BatchOperation>))
            )
            .WithTags("One commit")
            .WithSummary("Change documents, publish events, enqueue jobs and call actions in one commit")
            .WithDescription("Each operation needs the permission of its own route.");

    private static async Task<Reply<BatchResults>> RunAsync(
        Body<BatchRequest<JsonElement>> body,
        HttpContext context,
        Caller caller,
        UnitOfWork work,
        Limits limits,
        ProblemWriter problems
    )
    {
        var (operations, isAtomic) = body.Value;
        if (operations.Count > limits.BatchOperations)
        {
            throw Limits.Exceeded(
                ErrorCodes.LimitExceeded,
                "The number of operations",
                limits.BatchOperations,
                nameof(Limits.BatchOperations)
            );
        }

        // All at once and in one order, so that batches which name the same keys in opposite orders cannot deadlock.
        if (
            await operations
                .ToAsyncEnumerable()
                .Select((operation, _, _) => KeyOfAsync(operation, context, caller))
                .OfType<string>()
                .ToListAsync()
            is [_, ..] keys
        )
        {
            await StateLocks.TakeAsync(work, keys);
        }

        var results = new List<object>();
        var bytes = 0L;
        foreach (var (index, operation) in operations.Index())
        {
            try
            {
                results.Add(
                    isAtomic
                        ? await ApplyAndWeighAsync(operation)
                        : await work.NestAsync(() => ApplyAndWeighAsync(operation))
                );
            }
            catch (Exception exception)
            {
                exception.Data[nameof(Problem.Index)] = index;
                if (
                    isAtomic
                    || (
                        ErrorClassifier.CodeOf(exception) is var code
                        && (code == ErrorCodes.DatabaseUnavailable || code == ErrorCodes.Overloaded)
                    )
                )
                {
                    throw;
                }

                results.Add(problems.Report(context, exception));
            }
        }

        var views = results.OfType<ComponentReply>().Where(reply => reply.HasView).ToList();
        return new(new(results)) { Finish = views.Count == 0 ? null : RenderAsync };

        // Each result holds its whole document, so a short batch could ask for more than the node's memory.
        async Task<object> ApplyAndWeighAsync(JsonElement operation)
        {
            var (result, size) = await ApplyAsync(operation, context, caller);
            if (bytes + size > limits.BulkBodyBytes)
            {
                throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    "The size of the batch's results in bytes",
                    limits.BulkBodyBytes,
                    nameof(Limits.BulkBodyBytes)
                );
            }

            context.Features.Get<LoadShedder.Ticket>()?.Hold(size);
            bytes += size;
            return result;
        }

        async Task RenderAsync()
        {
            foreach (var reply in views)
            {
                await reply.RenderAsync(context);
            }
        }
    }

    // Null for an operation that will be refused, which it is at its turn.
    private static async ValueTask<string?> KeyOfAsync(JsonElement json, HttpContext context, Caller caller)
    {
        try
        {
            return JsonBinder.Bind(json, typeof(BatchOperation), new()) switch
            {
                BatchOperation { State.Key: var key }
                    when Names.Problem(key) is null && caller.Has(Permissions.StateWrite, key) => key,
                BatchOperation { Action.Component: var id } => (
                    await context.RequestServices.GetRequiredService<Instances>().AdmitAsync(id, context)
                ).Key,
                _ => null,
            };
        }
        catch (TandemException exception) when (exception.Code != ErrorCodes.CrossSiteRequest)
        {
            return null;
        }
    }

    private static async Task<(object Result, int Bytes)> ApplyAsync(
        JsonElement json,
        HttpContext context,
        Caller caller
    )
    {
        var services = context.RequestServices;
        switch (JsonBinder.Bind<BatchOperation>(json))
        {
            case { State: { } state, Event: null, Job: null, Action: null }:
                caller.Require(Permissions.StateWrite, Names.Require(state.Key, "key"));
                var edit = StateEdits.For(state.Action, DocumentPath.Require(state.Path, "path"), state.Value) with
                {
                    Expected = Precondition.Of(state.IfVersion),
                    Ttl = state.Ttl,
                };
                return Result(
                    await services.GetRequiredService<StateWriter>().ChangeAsync(state.Key, edit),
                    StatusCodes.Status200OK
                );
            case { State: null, Event: { } published, Job: null, Action: null }:
                return Result(
                    await EventRoutes.PublishAsync(published, caller, services.GetRequiredService<IEvents>()),
                    StatusCodes.Status201Created
                );
            case { State: null, Event: null, Job: { } job, Action: null }:
                var reply = await JobRoutes.SubmitAsync(
                    job,
                    caller,
                    services.GetRequiredService<JobAccess>(),
                    services.GetRequiredService<JobFactory>(),
                    services.GetRequiredService<JobClient>(),
                    services.GetRequiredService<UnitOfWork>()
                );
                return Result(reply.Value, reply.Status);
            case { State: null, Event: null, Job: null, Action: { } action }:
                // Its view is added after the commit, so it cannot be turned into JSON for good yet.
                var called = await CallAsync(action, context);
                return (called, JsonSerializer.SerializeToUtf8Bytes(called, TandemJson.Options).Length);
            default:
                throw FieldErrors.Single("", "An operation has exactly one of state, event, job and action.");
        }
    }

    private static async Task<ComponentReply> CallAsync(ActionOperation action, HttpContext context)
    {
        var calls = context.RequestServices.GetRequiredService<ComponentCalls>();
        var expected = Precondition.Of(action.IfVersion);
        var instance = await context
            .RequestServices.GetRequiredService<Instances>()
            .AdmitAsync(action.Component, context);
        var (live, output) =
            action.Name is null == (action.Patch.ValueKind == JsonValueKind.Undefined)
                ? throw FieldErrors.Single("action.name", "Give either a name or a patch.")
            : action.Name is null ? (await calls.PatchAsync(instance, action.Patch, expected), null)
            : ((LiveComponent, ActionOutput?))await calls.CallAsync(instance, action.Name, action.Params, expected);
        return new(live, output, action.Fragments) { Status = StatusCodes.Status200OK };
    }

    private static (JsonNode Result, int Bytes) Result<T>(T value, int status)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(value, TandemJson.Options);
        var result = TandemJson.Node(json)!;
        result["status"] = status;
        return (result, json.Length);
    }

    private sealed record BatchResults(IReadOnlyList<object> Results);
}
