namespace TestApp;

/// <summary>A shared component that counts how often it was rung.</summary>
[Component("till", Shared = true)]
public sealed class Till : Component<TillState>
{
    [Action]
    public TillState Ring() => new(State.Count + 1);
}
