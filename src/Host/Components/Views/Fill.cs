using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>Content for a view's <see cref="Host.Slot"/>, inside <see cref="Live"/>.</summary>
public sealed class Fill : ComponentBase
{
    /// <summary>The slot's name.</summary>
    [Parameter, EditorRequired]
    public string Slot { get; set; } = "";

    /// <summary>The content, which stays as it is when the component draws itself anew.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [CascadingParameter]
    private ViewContext? Context { get; set; }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        // An island's view comes later, and the browser then moves this into it.
        if (Context is { IsIsland: true })
        {
            Host.Slot.Draw(builder, Slot, ChildContent, isFilled: true, isHidden: true);
        }
    }

    /// <inheritdoc/>
    protected override void OnParametersSet()
    {
        if (Context is null)
        {
            throw new InvalidOperationException("A Fill belongs inside a Live.");
        }

        Context.Fills[Slot] = ChildContent;
    }
}
