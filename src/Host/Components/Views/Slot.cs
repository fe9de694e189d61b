using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>A place in a view that the page can <see cref="Fill"/>.</summary>
public sealed class Slot : ComponentBase
{
    /// <summary>Unique within the view.</summary>
    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    /// <summary>What it shows unless it is filled.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [CascadingParameter]
    private ViewContext? Context { get; set; }

    internal static void Draw(
        RenderTreeBuilder builder,
        string name,
        RenderFragment? content,
        bool isFilled,
        bool isHidden = false
    )
    {
        builder.OpenElement(0, "div");
        builder.AddAttribute(1, "data-slot", name);
        builder.AddAttribute(2, "data-filled", isFilled);
        builder.AddAttribute(3, "hidden", isHidden);
        builder.AddContent(4, content);
        builder.CloseElement();
    }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        var fill = Context?.Fills.GetValueOrDefault(Name);
        Draw(builder, Name, fill ?? ChildContent, isFilled: fill is not null);
    }
}
