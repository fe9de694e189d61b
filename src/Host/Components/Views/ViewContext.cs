using Microsoft.AspNetCore.Components;

namespace Tandem.Host;

/// <summary>What the parts of one component's view share while it is rendered.</summary>
internal sealed class ViewContext(IReadOnlyList<string>? wantedFragments = null)
{
    private readonly string[] _wantedFragments = wantedFragments?.ToArray() ?? [];

    // Random, so that no text in a state can pass for a marker.
    private readonly Guid _markerId = wantedFragments is null ? default : Guid.NewGuid();

    /// <summary>The content that the page gives the view's slots, by their names.</summary>
    public Dictionary<string, RenderFragment?> Fills { get; } = [];

    public bool IsIsland { get; init; }

    /// <summary>Wraps content, so that the components in it get this context as a cascading parameter.</summary>
    public RenderFragment CascadeTo(RenderFragment content) =>
        builder =>
        {
            builder.OpenComponent<CascadingValue<ViewContext>>(0);
            builder.AddComponentParameter(1, nameof(CascadingValue<>.Value), this);
            builder.AddComponentParameter(2, nameof(CascadingValue<>.IsFixed), true);
            builder.AddComponentParameter(3, nameof(CascadingValue<>.ChildContent), content);
            builder.CloseComponent();
        };

    /// <summary>
    /// The comment that stands before and after a wanted fragment, so that it can be cut out. Null for others.
    /// </summary>
    public string? MarkerOf(string fragment)
    {
        var index = Array.IndexOf(_wantedFragments, fragment);
        return index < 0 ? null : $"<!--{_markerId}:{index}-->";
    }

    /// <summary>
    /// Cuts the wanted fragments out of the rendered view. Returns null if none is wanted or one is missing.
    /// </summary>
    public Dictionary<string, string>? ExtractFragments(string html)
    {
        if (_wantedFragments.Length == 0)
        {
            return null;
        }

        var fragments = new Dictionary<string, string>();
        foreach (var name in _wantedFragments.Distinct())
        {
            // The parts are what comes before the fragment, its content, and what comes after it.
            var parts = html.Split(MarkerOf(name));
            if (parts.Length < 3)
            {
                // A fragment that has gone changes what is around it, so the browser needs the whole view.
                return null;
            }

            fragments[name] = RemoveMarkers(parts[1]);
        }

        return fragments;
    }

    public string RemoveMarkers(string html)
    {
        foreach (var name in _wantedFragments)
        {
            html = html.Replace(MarkerOf(name)!, "", StringComparison.Ordinal);
        }

        return html;
    }
}
