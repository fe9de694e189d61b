namespace Tandem.Host;

/// <summary>A new state with a result or a redirect. A state alone converts to one.</summary>
public sealed record ActionOutcome<TState>(TState State, ActionOutput Output) : IActionOutcome
    where TState : class
{
    object IActionOutcome.State => State;

    /// <summary>The state, and nothing else.</summary>
    public static implicit operator ActionOutcome<TState>(TState state) => new(state, new ActionOutput());
}
