using System.Diagnostics;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>Takes a call through its guards and middleware to the action.</summary>
internal sealed class ComponentCalls(ComponentKeeper keeper, IServiceProvider services)
{
    public async Task<(LiveComponent Live, ActionOutput Output)> CallAsync(
        Instance instance,
        string name,
        CallArguments parameters,
        Precondition expected = default
    )
    {
        // Before all middleware, so that no cache can answer a caller who would have been refused.
        var action = instance.Definition.Actions.GetValueOrDefault(name) ?? throw await UnknownAsync(instance, name);
        await action.Guard!.RequireAsync(instance, services);
        if (action.Idempotent is { } lifetime && instance.Http is { } http)
        {
            (
                http.Features.Get<Idempotency.Attempt>()
                ?? throw FieldErrors.Single(Idempotency.Header, $"The action '{action.Name}' needs this header.")
            ).Lifetime = lifetime;
        }

        var errors = new FieldErrors();
        return await RunAsync(
            new(instance, action, action.Method!.Bind(parameters, errors), errors, services),
            expected,
            call => InvokeAsync(call, services)
        );
    }

    public async Task<LiveComponent> PatchAsync(Instance instance, JsonElement patch, Precondition expected)
    {
        var bindable = instance.Definition.Bindable;
        var errors = new FieldErrors();
        errors.Add("", patch.ValueKind == JsonValueKind.Object ? null : "A patch of a component is an object.");
        errors.ThrowIfAny();
        foreach (
            var member in patch
                .EnumerateObject()
                .Where(member =>
                    !Array.Exists(bindable, property =>
                        property.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase)
                    )
                )
        )
        {
            errors.Add(
                StorableText.Clip(member.Name, 80),
                "This is no bindable property.",
                Spelling.Nearest(member.Name, bindable.Select(property => property.Name))
            );
        }

        errors.ThrowIfAny();
        return (
            await RunAsync(new(instance, instance.Definition.Patch, [], errors, services), expected, call =>
                Task.FromResult<(object?, ActionOutput)>((Patched(call.Live!, patch), new()))
            )
        ).Live;
    }

    public async Task<List<ActionDefinition>> UsableAsync(
        ComponentDefinition definition,
        Caller? caller,
        ComponentRef? resource
    ) =>
        await definition
            .Actions.Values.ToAsyncEnumerable()
            .Where(async (action, _) => await action.Guard!.RefusalAsync(caller, resource, services) is null)
            .ToListAsync();

    /// <summary>Runs the action's method on a call whose instance is loaded. The state is null if it returned none.</summary>
    public static async Task<(object? State, ActionOutput Output)> InvokeAsync(ActionCall call, IServiceProvider scope)
    {
        var method = call.Definition.Method!;
        try
        {
            return await method.InvokeAsync(call.Live!.Object, call.Arguments, scope, call.Instance.Aborted) switch
            {
                IActionOutcome outcome => (outcome.State, outcome.Output),
                null when method.ReturnsState => throw new InvalidOperationException(
                    "The action returned null instead of a state."
                ),
                var value when method.ReturnsState => (value, new()),
                var value => (null, value as ActionOutput ?? new(value)),
            };
        }
        catch (Exception exception)
            when (exception is not TandemException && ErrorClassifier.CodeOf(exception) == ErrorCodes.Unexpected)
        {
            throw new TandemException(ErrorCodes.ActionFailed, exception.Message, exception).WithOperation(
                $"{call.Instance.Definition.Name}.{call.Action}",
                "action"
            );
        }
    }

    private static object Patched(LiveComponent live, JsonElement patch)
    {
        var definition = live.Instance.Definition;
        var errors = new FieldErrors();
        var values = definition.Values;
        var state = JsonSerializer.SerializeToNode(live.State, definition.StateType, values.Stored)!.AsObject();

        // The patch is checked on the part of the state that callers can set, so that it cannot reach the rest.
        var open = JsonSerializer.SerializeToNode(live.State, definition.StateType, values.Input)!.AsObject();
        foreach (var member in patch.EnumerateObject())
        {
            var property = Array.Find(definition.Bindable, known =>
                known.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase)
            )!;
            if (
                member.Value.ValueKind == JsonValueKind.Null
                && !(property.AssociatedParameter?.IsNullable ?? property.IsSetNullable)
            )
            {
                state.Remove(property.Name);
                continue;
            }

            state[property.Name] = MergePatch.Apply(state[property.Name], member.Value);
            var before = errors.All.Count;
            var ownErrors = errors.Under(property.Name);
            JsonBinder.CheckPatch(member.Value, property.PropertyType, ownErrors, values.Input);
            if (errors.All.Count == before && MergePatch.Apply(open[property.Name], member.Value) is { } merged)
            {
                JsonBinder.Bind(TandemJson.ToElement(merged), property.PropertyType, ownErrors, values.Input);
            }
        }

        errors.ThrowIfAny();
        return live.Complete(state).Deserialize(definition.StateType, values.Stored)!;
    }

    private async Task<(LiveComponent Live, ActionOutput Output)> RunAsync(
        ActionCall call,
        Precondition expected,
        Func<ActionCall, Task<(object? State, ActionOutput Output)>> body
    )
    {
        var started = Stopwatch.GetTimestamp();
        var steps = call.Definition.Middleware;
        var output = await NextAsync(0);
        var live = call.Live ?? await keeper.ReadAsync(call.Instance);
        keeper.Announce(
            new ActionExecuted(call.Instance.Reference, call.Action, live.Version, Stopwatch.GetElapsedTime(started))
        );
        return (live, output);

        Task<ActionOutput> NextAsync(int index) =>
            index < steps.Length ? steps[index].InvokeAsync(call, () => NextAsync(index + 1)) : FinishAsync();

        async Task<ActionOutput> FinishAsync()
        {
            call.Live = await keeper.LockAsync(call.Instance, expected);
            var (state, result) = await body(call);
            await keeper.SaveAsync(call.Live!, state ?? call.Live!.State);
            return result;
        }
    }

    private async Task<TandemException> UnknownAsync(Instance instance, string name)
    {
        List<string> usable =
        [
            .. (await UsableAsync(instance.Definition, instance.Caller, instance.Reference))
                .Select(action => action.Name)
                .OrderByDescending(known => Spelling.IsNear(name, known)),
        ];
        return new(
            ErrorCodes.UnknownAction,
            $"'{instance.Definition.Name}' has no action '{StorableText.Clip(name, 80)}'.{Spelling.DidYouMean(usable)}"
        )
        {
            Suggestions = usable,
        };
    }
}
