using Microsoft.AspNetCore.Components;

namespace Tandem.Host;

/// <summary>What the parts of one component's view share while it is rendered.</summary>
internal sealed class ViewContext(IReadOnlyList<string>? wanted = null)
{
    private readonly Guid _mark = wanted is null ? default : Guid.NewGuid();

    public Dictionary<string, RenderFragment?> Fills { get; } = [];

    public bool IsIsland { get; init; }

    /// <summary>What stands before and after a wanted fragment, so that it can be cut out. No state can hold it, since it is random.</summary>
    public string? MarkOf(string fragment) =>
        wanted?.ToList().IndexOf(fragment) is >= 0 and var index ? $"<!--{_mark}:{index}-->" : null;

    public RenderFragment Around(RenderFragment content) =>
        builder =>
        {
            builder.OpenComponent<CascadingValue<ViewContext>>(0);
            builder.AddComponentParameter(1, nameof(CascadingValue<>.Value), this);
            builder.AddComponentParameter(2, nameof(CascadingValue<>.IsFixed), true);
            builder.AddComponentParameter(3, nameof(CascadingValue<>.ChildContent), content);
            builder.CloseComponent();
        };
}
