using Microsoft.AspNetCore.Components;

namespace Tandem.Host;

/// <summary>
/// The Razor component that draws a component's state. Name it in <see cref="ComponentAttribute.View"/>.
/// </summary>
public abstract class ComponentView<TState> : ComponentBase
    where TState : class
{
    /// <summary>The state, with its server-only properties.</summary>
    [Parameter]
    public TState State { get; set; } = null!;

    /// <summary>The instance's id.</summary>
    [Parameter]
    public string Id { get; set; } = "";
}
