namespace Tandem.LoadTests;

/// <summary>The component that <see cref="ComponentScenario"/> calls.</summary>
[Component("counter", Shared = true)]
internal sealed class Counter : Component<CounterState>
{
    [Action]
    public CounterState Increment(int amount = 1) => new(State.Count + amount);
}
