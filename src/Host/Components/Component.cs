using System.Security.Claims;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// A class with immutable state and actions. Each call gets a new object, whose <see cref="State"/> comes from the
/// database. Mark the class with <see cref="ComponentAttribute"/>, and its actions with <see cref="ActionAttribute"/>.
/// </summary>
/// <remarks>
/// An action returns the new state, and Tandem commits it with whatever else the action wrote. If the action throws,
/// nothing changes.
/// </remarks>
/// <example>
/// <code>
/// public record CounterState(int Count = 0);
///
/// [Component("counter")]
/// public class Counter : Component&lt;CounterState&gt;
/// {
///     [Action]
///     public CounterState Increment(int amount = 1) =&gt; new(State.Count + amount);
/// }
/// </code>
/// </example>
public abstract class Component<TState> : IComponentObject
    where TState : class
{
    private LiveComponent _live = null!;

    /// <summary>The state as it was when the call began. In <c>OnUpdatedAsync</c> it is the new one.</summary>
    protected TState State => (TState)_live.State;

    /// <summary>This instance, in a form that a job can carry.</summary>
    protected ComponentRef Self => _live.Instance.Reference;

    /// <summary>
    /// Who is calling: a user's <c>sub</c>, or the id of an API key or a visitor. Null for a job, a poll, and an
    /// anonymous caller without a cookie.
    /// </summary>
    protected string? CallerId => _live.Instance.CallerId;

    /// <summary>The calling user, if there is one.</summary>
    protected ClaimsPrincipal? User => _live.Instance.Caller?.User;

    /// <summary>
    /// What a new instance starts with, and where stored state gets the properties that it lacks. The default has the
    /// type's own defaults.
    /// </summary>
    protected virtual TState Initial =>
        JsonSerializer.Deserialize<TState>("{}", _live.Instance.Definition.Values.Stored)!;

    object IComponentObject.Initial => Initial;

    void IComponentObject.Attach(LiveComponent live) => _live = live;

    void IComponentObject.Upgrade(JsonObject stored, int version) => Upgrade(stored, version);

    async Task<object> IComponentObject.HydrateAsync(object stored) => await HydrateAsync((TState)stored);

    Task IComponentObject.OnUpdatedAsync(string property, object? oldValue, object? newValue) =>
        OnUpdatedAsync(property, oldValue, newValue);

    Task IComponentObject.OnUnmountAsync() => OnUnmountAsync();

    /// <summary>
    /// Changes JSON that was stored under an older <see cref="ComponentAttribute.StateVersion"/>, before it is read.
    /// </summary>
    protected virtual void Upgrade(JsonObject stored, int version) { }

    /// <summary>
    /// Runs after each load, and can complete the state. What it changes is stored only with a later change.
    /// </summary>
    protected virtual Task<TState> HydrateAsync(TState stored) => Task.FromResult(stored);

    /// <summary>
    /// Runs for each property that a call has changed, in its commit. A failure is reported, and undoes only this
    /// hook's own work.
    /// </summary>
    protected virtual Task OnUpdatedAsync(string property, object? oldValue, object? newValue) => Task.CompletedTask;

    /// <summary>
    /// Runs before the instance is unmounted, but not when it expires. A failure is reported, and undoes only this
    /// hook's own work.
    /// </summary>
    protected virtual Task OnUnmountAsync() => Task.CompletedTask;

    /// <summary>Adds an event to the reply, for the caller alone.</summary>
    protected void Raise(string name, object? data = null) => _live.Raise(name, data);

    /// <summary>Has the caller's browser show a toast, a tooltip or a dialog.</summary>
    protected void Show(UiMessage message) => Raise($"ui:{message.GetType().Name.ToLowerInvariant()}", message);

    /// <summary>Sends an event with the commit to everyone who follows this instance on the stream.</summary>
    protected void Broadcast(string name, object? data = null) => _live.Broadcast(name, data);

    /// <summary>The new state with a result for the caller.</summary>
    protected ActionOutcome<TState> WithResult(TState state, object? result) => new(state, new ActionOutput(result));

    /// <summary>The new state, and a path or an http or https URL for the browser to go to.</summary>
    protected ActionOutcome<TState> WithRedirect(TState state, string url) =>
        new(state, new ActionOutput { Redirect = url });
}
