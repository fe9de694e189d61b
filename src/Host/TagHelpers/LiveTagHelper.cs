using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using MvcViewContext = Microsoft.AspNetCore.Mvc.Rendering.ViewContext;

namespace Tandem.Host;

/// <summary>
/// <see cref="Live"/> and <see cref="LivePoll"/> for Razor Pages and MVC: <c>&lt;live component="cart:main" /&gt;</c>
/// or <c>&lt;live poll="rate" /&gt;</c>.
/// </summary>
[HtmlTargetElement("live")]
public sealed class LiveTagHelper : TagHelper
{
    /// <summary>A component's id.</summary>
    public string? Component { get; set; }

    /// <inheritdoc cref="Live.Data"/>
    [HtmlAttributeName("mount")]
    public object? Data { get; set; }

    /// <inheritdoc cref="Live.Island"/>
    public bool Island { get; set; }

    /// <summary>A poll's id, instead of a component's.</summary>
    public string? Poll { get; set; }

    /// <inheritdoc cref="LivePoll.Path"/>
    public string? Path { get; set; }

    /// <summary>Set by MVC.</summary>
    [ViewContext, HtmlAttributeNotBound]
    public MvcViewContext Page { get; set; } = null!;

    /// <inheritdoc/>
    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        // Running the child content lets each FillTagHelper add its HTML.
        var htmlBySlot = new Dictionary<string, string>();
        context.Items[typeof(FillTagHelper)] = htmlBySlot;
        await output.GetChildContentAsync();

        var attributes = output.Attributes.ToDictionary(
            attribute => attribute.Name,
            attribute => (object)UnescapedTextOf(attribute.Value)
        );
        output.TagName = null;

        var content = Poll is null ? EmbedComponent(attributes, htmlBySlot) : EmbedPoll();
        var html = await ViewRenderer.RenderAsync(content, Page.HttpContext.RequestServices);
        output.Content.SetHtmlContent(html);
    }

    // Razor hands over an attribute already escaped, and the renderer would escape it a second time.
    private static string UnescapedTextOf(object? value)
    {
        if (value is not IHtmlContent html)
        {
            return $"{value}";
        }

        using var writer = new StringWriter();
        html.WriteTo(writer, HtmlEncoder.Default);
        return WebUtility.HtmlDecode(writer.ToString());
    }

    private static RenderFragment EmbedFill(string slot, string html)
    {
        RenderFragment content = builder => builder.AddMarkupContent(0, html);
        return Embed<Fill>(new() { [nameof(Fill.Slot)] = slot, [nameof(Fill.ChildContent)] = content });
    }

    private static RenderFragment Embed<TComponent>(Dictionary<string, object?> parameters)
        where TComponent : IComponent =>
        builder =>
        {
            builder.OpenComponent<TComponent>(0);
            builder.AddMultipleAttributes(1, parameters!);
            builder.CloseComponent();
        };

    private RenderFragment EmbedPoll() =>
        Embed<LivePoll>(new() { [nameof(LivePoll.Id)] = Poll, [nameof(LivePoll.Path)] = Path });

    private RenderFragment EmbedComponent(Dictionary<string, object> attributes, Dictionary<string, string> htmlBySlot)
    {
        if (Component is null)
        {
            throw new InvalidOperationException("<live> needs a component or a poll.");
        }

        RenderFragment fills = builder =>
        {
            foreach (var (slot, html) in htmlBySlot)
            {
                builder.AddContent(0, EmbedFill(slot, html));
            }
        };
        var parameters = new Dictionary<string, object?>
        {
            [nameof(Live.Id)] = Component,
            [nameof(Live.Data)] = Data,
            [nameof(Live.Island)] = Island,
            [nameof(Live.Attributes)] = attributes,
            [nameof(Live.ChildContent)] = fills,
        };
        return Embed<Live>(parameters);
    }
}
