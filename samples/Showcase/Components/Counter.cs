using Microsoft.AspNetCore.Authorization;

namespace Showcase;

[Component("counter", Shared = true, AnyoneUnmounts = true, View = typeof(CounterView)), AllowAnonymous]
public sealed class Counter : Component<CounterState>
{
    [Action]
    public CounterState Increment(int amount = 1) => new(State.Count + amount);

    [Action]
    public CounterState Reset() => Initial;
}
