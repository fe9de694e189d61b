using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;

namespace Tandem.Host;

/// <summary>Renders views to HTML, with no connection to a browser.</summary>
internal static class ViewRenderer
{
    public static RenderFragment? ViewOf(LiveComponent live) =>
        live.Instance.Definition.Options.View is not { } view
            ? null
            : builder =>
            {
                builder.OpenComponent(0, view);
                builder.AddComponentParameter(1, nameof(ComponentView<>.State), live.State);
                builder.AddComponentParameter(2, nameof(ComponentView<>.Id), live.Instance.Id);
                builder.CloseComponent();
            };

    public static async Task<string> RenderAsync(RenderFragment content, IServiceProvider services)
    {
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (
                await renderer.RenderComponentAsync<Root>(
                    ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Root.Content)] = content })
                )
            ).ToHtmlString()
        );
    }

    /// <summary>The whole view, or the wanted fragments that it has now.</summary>
    public static async Task<(string? Html, Dictionary<string, string>? Fragments)> RenderAsync(
        LiveComponent live,
        IReadOnlyList<string>? wanted,
        IServiceProvider services
    )
    {
        var context = new ViewContext(wanted);
        var html = await RenderAsync(
            context.Around(
                ViewOf(live) ?? throw new InvalidOperationException($"'{live.Instance.Definition.Name}' has no view.")
            ),
            services
        );
        var fragments = (wanted ?? [])
            .Distinct()
            .Select(name => (Name: name, Parts: html.Split(context.MarkOf(name))))
            .Where(one => one.Parts.Length > 2)
            .ToDictionary(one => one.Name, one => Unmarked(one.Parts[1]));

        // A fragment that has gone changes what is around it.
        return fragments.Count > 0 && fragments.Count == wanted!.Distinct().Count()
            ? (null, fragments)
            : (Unmarked(html), null);

        string Unmarked(string part) =>
            (wanted ?? []).Aggregate(part, (text, name) =>
                text.Replace(context.MarkOf(name)!, "", StringComparison.Ordinal)
            );
    }

    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Content);
    }
}
