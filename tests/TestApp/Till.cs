namespace TestApp;

[Component("till", Shared = true)]
public sealed class Till : Component<TillState>
{
    [Action]
    public TillState Ring() => new(State.Count + 1);
}
