using Microsoft.AspNetCore.Authorization;

namespace Tandem.Tests;

/// <summary>A counter that is not shared.</summary>
[Component("box", View = typeof(BoxView)), AllowAnonymous]
internal sealed class Box : Component<Badge>
{
    [Action]
    public Badge Bump() => new(State.Count + 1);
}
