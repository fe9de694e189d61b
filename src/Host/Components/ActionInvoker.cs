using System.Diagnostics;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>
/// Takes a call through its guards and middleware to the action, and saves the state that it returns.
/// </summary>
internal sealed class ActionInvoker(ComponentRepository repository, IServiceProvider services)
{
    private const int MaxQuotedNameLength = 80;

    /// <summary>Makes the new state once the call's instance is locked. A null state leaves it as it is.</summary>
    private delegate Task<(object? State, ActionOutput Output)> CallBody(ActionCall call);

    public async Task<(LiveComponent Live, ActionOutput Output)> CallAsync(
        Instance instance,
        string name,
        CallArguments parameters,
        Precondition expected = default
    )
    {
        if (!instance.Definition.Actions.TryGetValue(name, out var action))
        {
            throw await UnknownActionAsync(instance, name);
        }

        // The guard runs before all middleware, so that no cache can answer a caller who would have been refused.
        await action.Guard!.RequireAsync(instance, services);
        RequireIdempotencyKey(instance, action);

        // Binding errors are thrown later, by ValidationStep, so that logging and rate limits see bad calls too.
        var errors = new FieldErrors();
        var arguments = action.Method!.Bind(parameters, errors);
        var call = new ActionCall(instance, action, arguments, errors, services);
        return await RunAsync(call, expected, locked => InvokeAsync(locked, services));
    }

    public async Task<LiveComponent> PatchAsync(Instance instance, JsonElement patch, Precondition expected)
    {
        ComponentPatch.RequireOnlyBindableMembers(instance.Definition, patch);

        var call = new ActionCall(instance, instance.Definition.Patch, arguments: [], new FieldErrors(), services);
        var (live, _) = await RunAsync(call, expected, ApplyPatchAsync);
        return live;

        Task<(object? State, ActionOutput Output)> ApplyPatchAsync(ActionCall locked)
        {
            var state = ComponentPatch.Apply(locked.Live!, patch);
            return Task.FromResult<(object?, ActionOutput)>((state, new ActionOutput()));
        }
    }

    /// <summary>The actions whose guards admit the caller.</summary>
    public async Task<List<ActionDefinition>> AllowedActionsAsync(
        ComponentDefinition definition,
        Caller? caller,
        ComponentRef? resource
    )
    {
        List<ActionDefinition> allowed = [];
        foreach (var action in definition.Actions.Values)
        {
            if (await action.Guard!.FindAccessErrorAsync(caller, resource, services) is null)
            {
                allowed.Add(action);
            }
        }

        return allowed;
    }

    /// <summary>
    /// Runs the action's method on a call whose instance is loaded. The state is null if it returned none.
    /// </summary>
    public static async Task<(object? State, ActionOutput Output)> InvokeAsync(ActionCall call, IServiceProvider scope)
    {
        var method = call.Definition.Method!;
        try
        {
            var returned = await method.InvokeAsync(call.Live!.Object, call.Arguments, scope, call.Instance.Aborted);
            return SplitReturnValue(method, returned);
        }
        catch (Exception exception)
            when (exception is not TandemException && ErrorClassifier.CodeOf(exception) == ErrorCodes.Unexpected)
        {
            var failure = new TandemException(ErrorCodes.ActionFailed, exception.Message, exception);
            throw failure.WithOperation(call.OperationName, "action");
        }
    }

    private static (object? State, ActionOutput Output) SplitReturnValue(ComponentMethod method, object? returned)
    {
        if (returned is IActionOutcome outcome)
        {
            return (outcome.State, outcome.Output);
        }

        if (!method.ReturnsState)
        {
            return (null, returned as ActionOutput ?? new ActionOutput(returned));
        }

        if (returned is null)
        {
            throw new InvalidOperationException("The action returned null instead of a state.");
        }

        return (returned, new ActionOutput());
    }

    /// <summary>
    /// Holds a request to an action's <see cref="IdempotentAttribute"/>. The app's own code needs no key.
    /// </summary>
    private static void RequireIdempotencyKey(Instance instance, ActionDefinition action)
    {
        if (action.IdempotencyLifetime is not { } lifetime || instance.Http is null)
        {
            return;
        }

        var attempt = instance.Http.Features.Get<Idempotency.Attempt>();
        if (attempt is null)
        {
            throw FieldErrors.Single(Idempotency.Header, $"The action '{action.Name}' needs this header.");
        }

        attempt.Lifetime = lifetime;
    }

    private async Task<(LiveComponent Live, ActionOutput Output)> RunAsync(
        ActionCall call,
        Precondition expected,
        CallBody body
    )
    {
        var startedAt = Stopwatch.GetTimestamp();
        var middleware = call.Definition.Middleware;
        var output = await RunFromAsync(0);

        // Middleware that answers by itself may not have loaded the instance, but the reply shows its state.
        var live = call.Live ?? await repository.GetOrMountAsync(call.Instance);
        var duration = Stopwatch.GetElapsedTime(startedAt);
        repository.RaiseAfterCommit(new ActionExecuted(call.Instance.Reference, call.Action, live.Version, duration));
        return (live, output);

        Task<ActionOutput> RunFromAsync(int index)
        {
            if (index < middleware.Length)
            {
                return middleware[index].InvokeAsync(call, () => RunFromAsync(index + 1));
            }

            return LockRunAndSaveAsync(call, expected, body);
        }
    }

    private async Task<ActionOutput> LockRunAndSaveAsync(ActionCall call, Precondition expected, CallBody body)
    {
        call.Live = await repository.LockOrMountAsync(call.Instance, expected);
        var (state, output) = await body(call);
        await repository.SaveAsync(call.Live, state ?? call.Live.State);
        return output;
    }

    private async Task<TandemException> UnknownActionAsync(Instance instance, string name)
    {
        var allowed = await AllowedActionsAsync(instance.Definition, instance.Caller, instance.Reference);
        var suggestions = allowed
            .Select(action => action.Name)
            .OrderByDescending(candidate => Spelling.IsLikelyTypo(name, candidate))
            .ToList();

        var quotedName = StorableText.Truncate(name, MaxQuotedNameLength);
        var message = $"'{instance.Definition.Name}' has no action '{quotedName}'.{Spelling.DidYouMean(suggestions)}";
        return new TandemException(ErrorCodes.UnknownAction, message) { Suggestions = suggestions };
    }
}
