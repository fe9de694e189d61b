using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace Tandem.Host;

/// <summary><see cref="Live"/> and <see cref="LivePoll"/> for Razor Pages and MVC: <c>&lt;live component="cart:main" /&gt;</c> or <c>&lt;live poll="rate" /&gt;</c>.</summary>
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
    public Microsoft.AspNetCore.Mvc.Rendering.ViewContext Page { get; set; } = null!;

    /// <inheritdoc/>
    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        var fills = new Dictionary<string, string>();
        context.Items[typeof(FillTagHelper)] = fills;
        await output.GetChildContentAsync();
        var attributes = output.Attributes.ToDictionary(
            attribute => attribute.Name,
            attribute => (object)TextOf(attribute.Value)
        );
        output.TagName = null;
        output.Content.SetHtmlContent(
            await ViewRenderer.RenderAsync(
                Poll is not null
                    ? Of<LivePoll>(new() { [nameof(LivePoll.Id)] = Poll, [nameof(Path)] = Path })
                    : Of<Live>(
                        new()
                        {
                            [nameof(Live.Id)] = Component
                                ?? throw new InvalidOperationException("<live> needs a component or a poll."),
                            [nameof(Data)] = Data,
                            [nameof(Island)] = Island,
                            [nameof(Live.Attributes)] = attributes,
                            [nameof(Live.ChildContent)] = (RenderFragment)(
                                builder =>
                                    fills.ToList().ForEach(fill => builder.AddContent(0, FillOf(fill.Key, fill.Value)))
                            ),
                        }
                    ),
                Page.HttpContext.RequestServices
            )
        );
    }

    // Razor hands over an attribute as it will be written, and it is escaped once more from here.
    private static string TextOf(object? value)
    {
        using var writer = new StringWriter();
        (value as Microsoft.AspNetCore.Html.IHtmlContent)?.WriteTo(
            writer,
            System.Text.Encodings.Web.HtmlEncoder.Default
        );
        return value is Microsoft.AspNetCore.Html.IHtmlContent
            ? System.Net.WebUtility.HtmlDecode(writer.ToString())
            : $"{value}";
    }

    private static RenderFragment FillOf(string slot, string html) =>
        Of<Fill>(
            new()
            {
                [nameof(Fill.Slot)] = slot,
                [nameof(Fill.ChildContent)] = (RenderFragment)(builder => builder.AddMarkupContent(0, html)),
            }
        );

    private static RenderFragment Of<TComponent>(Dictionary<string, object?> parameters)
        where TComponent : IComponent =>
        builder =>
        {
            builder.OpenComponent<TComponent>(0);
            builder.AddMultipleAttributes(1, parameters!);
            builder.CloseComponent();
        };
}
