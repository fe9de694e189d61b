using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;

namespace Tandem.Host;

/// <summary>Renders views to HTML, with no connection to a browser.</summary>
internal static class ViewRenderer
{
    /// <summary>Returns null if the component has no view.</summary>
    public static RenderFragment? ViewOf(LiveComponent live)
    {
        if (live.Instance.Definition.Options.View is not { } viewType)
        {
            return null;
        }

        return builder =>
        {
            builder.OpenComponent(0, viewType);
            builder.AddComponentParameter(1, nameof(ComponentView<>.State), live.State);
            builder.AddComponentParameter(2, nameof(ComponentView<>.Id), live.Instance.Id);
            builder.CloseComponent();
        };
    }

    public static async Task<string> RenderAsync(RenderFragment content, IServiceProvider services)
    {
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        return await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var parameters = new Dictionary<string, object?> { [nameof(Root.Content)] = content };
            var root = await renderer.RenderComponentAsync<Root>(ParameterView.FromDictionary(parameters));
            return root.ToHtmlString();
        });
    }

    /// <summary>Returns the wanted fragments by name if the view has them all, and otherwise the whole view.</summary>
    public static async Task<(string? Html, Dictionary<string, string>? Fragments)> RenderAsync(
        LiveComponent live,
        IReadOnlyList<string>? wantedFragments,
        IServiceProvider services
    )
    {
        var view = ViewOf(live)
            ?? throw new InvalidOperationException($"'{live.Instance.Definition.Name}' has no view.");
        var context = new ViewContext(wantedFragments);
        var html = await RenderAsync(context.CascadeTo(view), services);
        if (context.ExtractFragments(html) is { } fragments)
        {
            return (null, fragments);
        }

        return (context.RemoveMarkers(html), null);
    }

    // HtmlRenderer can start only from a component.
    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Content);
    }
}
