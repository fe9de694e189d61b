using System.Text;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>Applies the operations of one batch request, in order, in the request's unit of work.</summary>
internal sealed class BatchRun(
    HttpContext context,
    Caller caller,
    UnitOfWork work,
    Limits limits,
    ProblemWriter problems
)
{
    private long _resultBytes;

    /// <summary>
    /// Returns one result for each operation. If the batch is not atomic, an operation that fails is undone alone, and
    /// its result is a problem.
    /// </summary>
    public async Task<List<object>> RunAsync(BatchPlan plan)
    {
        await LockDocumentsAsync(plan);

        var results = new List<object>();
        foreach (var index in Enumerable.Range(0, plan.Operations.Length))
        {
            try
            {
                var operation = plan.Require(index);
                var result = plan.IsAtomic
                    ? await ApplyAsync(operation)
                    : await work.NestAsync(() => ApplyAsync(operation));
                results.Add(result);
            }
            catch (Exception exception)
            {
                exception.Data[nameof(Problem.Index)] = index;
                if (plan.IsAtomic || FailsWholeBatch(exception))
                {
                    throw;
                }

                results.Add(problems.Report(context, exception));
            }
        }

        return results;
    }

    private static bool FailsWholeBatch(Exception exception)
    {
        var code = ErrorClassifier.CodeOf(exception);
        return code == ErrorCodes.DatabaseUnavailable || code == ErrorCodes.Overloaded;
    }

    // All at once and in one order, so that batches which name the same keys in opposite orders cannot deadlock.
    private async Task LockDocumentsAsync(BatchPlan plan)
    {
        var keys = plan.ListStateKeys(caller).ToList();
        foreach (var action in plan.Operations.Select(operation => operation?.Action).OfType<ActionOperation>())
        {
            if (await FindKeyOfAsync(action) is { } key)
            {
                keys.Add(key);
            }
        }

        if (keys.Count > 0)
        {
            await StateLocks.TakeAsync(work, keys);
        }
    }

    /// <summary>Null if the action will be refused when its turn comes.</summary>
    private async ValueTask<string?> FindKeyOfAsync(ActionOperation action)
    {
        try
        {
            var instance = await Service<InstanceResolver>().AdmitAsync(action.Component, context);
            return instance.Key;
        }
        catch (TandemException exception) when (exception.Code != ErrorCodes.CrossSiteRequest)
        {
            return null;
        }
    }

    private async Task<object> ApplyAsync(BatchOperation operation)
    {
        var result = operation switch
        {
            { State: { } state, Event: null, Job: null, Action: null } => await ChangeStateAsync(state),
            { State: null, Event: { } @event, Job: null, Action: null } => await PublishEventAsync(@event),
            { State: null, Event: null, Job: { } job, Action: null } => await SubmitJobAsync(job),
            { State: null, Event: null, Job: null, Action: { } action } => await CallComponentAsync(action),
            _ => throw FieldErrors.Single("", "An operation has exactly one of state, event, job and action."),
        };
        ChargeForResult(result.Bytes);
        return result.Value;
    }

    // Each result holds its whole document, so even a short batch could ask for more than the node's memory.
    private void ChargeForResult(int bytes)
    {
        if (_resultBytes + bytes > limits.BulkBodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The size of the batch's results in bytes",
                limits.BulkBodyBytes,
                nameof(Limits.BulkBodyBytes)
            );
        }

        context.Features.Get<LoadShedder.Ticket>()?.ChargeBytes(bytes);
        _resultBytes += bytes;
    }

    private async Task<OperationResult> ChangeStateAsync(StateOperation operation)
    {
        caller.Require(Permissions.StateWrite, Names.Require(operation.Key, "key"));
        var document = await Service<StateWriter>().ChangeAsync(operation.Key, operation.ToEdit(limits));
        return WithStatus(document, StatusCodes.Status200OK);
    }

    private async Task<OperationResult> PublishEventAsync(EventJob @event)
    {
        var published = await EventRoutes.PublishAsync(@event, caller, Service<IEvents>());
        return WithStatus(published, StatusCodes.Status201Created);
    }

    private async Task<OperationResult> SubmitJobAsync(JobRequest job)
    {
        var reply = await JobRoutes.SubmitAsync(
            job,
            caller,
            Service<JobAccess>(),
            Service<JobFactory>(),
            Service<JobClient>(),
            work
        );
        return WithStatus(reply.Value, reply.Status);
    }

    private async Task<OperationResult> CallComponentAsync(ActionOperation action)
    {
        var calls = Service<ActionInvoker>();
        var expected = Precondition.Of(action.IfVersion);
        var instance = await Service<InstanceResolver>().AdmitAsync(action.Component, context);

        var hasName = action.Name is not null;
        var hasPatch = action.Patch.ValueKind != JsonValueKind.Undefined;
        if (hasName == hasPatch)
        {
            throw FieldErrors.Single("action.name", "Give either a name or a patch.");
        }

        LiveComponent live;
        ActionOutput? output = null;
        if (hasPatch)
        {
            live = await calls.PatchAsync(instance, action.Patch, expected);
        }
        else
        {
            (live, output) = await calls.CallAsync(instance, action.Name!, action.Params, expected);
        }

        // The reply gets its view after the commit, so it stays an object. It is serialized here only to be measured.
        var reply = new ComponentReply(live, output, action.Fragments) { Status = StatusCodes.Status200OK };
        return new OperationResult(reply, JsonSerializer.SerializeToUtf8Bytes(reply, TandemJson.Options).Length);
    }

    /// <summary>What the operation's own route would reply, with the status as a member.</summary>
    private static OperationResult WithStatus<T>(T value, int status)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(value, TandemJson.Options);

        // Each value is an object with members, so the status goes in place of its closing brace.
        byte[] withStatus =
        [
            .. json.AsSpan()[..^1],
            .. Encoding.UTF8.GetBytes($",\"status\":{Numbers.Format(status)}}}"),
        ];
        return new OperationResult(new RawJson(withStatus), json.Length);
    }

    private T Service<T>()
        where T : notnull => context.RequestServices.GetRequiredService<T>();

    private readonly record struct OperationResult(object Value, int Bytes);
}
