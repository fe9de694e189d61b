using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>A part of a view that an action can return alone.</summary>
public sealed class Fragment : ComponentBase
{
    /// <summary>Unique within the view.</summary>
    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    /// <summary>The part.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [CascadingParameter]
    private ViewContext? Context { get; set; }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "div");
        builder.AddAttribute(1, "data-fragment", Name);
        builder.AddMarkupContent(2, Context?.MarkerOf(Name));
        builder.AddContent(3, ChildContent);
        builder.AddMarkupContent(4, Context?.MarkerOf(Name));
        builder.CloseElement();
    }
}
