using Microsoft.AspNetCore.Razor.TagHelpers;

namespace Tandem.Host;

/// <summary><see cref="Fill"/> for Razor Pages and MVC: <c>&lt;fill slot="footer"&gt;</c>.</summary>
[HtmlTargetElement("fill", ParentTag = "live")]
public sealed class FillTagHelper : TagHelper
{
    /// <summary>The slot's name.</summary>
    public string Slot { get; set; } = "";

    /// <inheritdoc/>
    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        // The enclosing LiveTagHelper has put this there, and renders what it collects.
        var htmlBySlot = (Dictionary<string, string>)context.Items[typeof(FillTagHelper)];
        var content = await output.GetChildContentAsync();
        htmlBySlot[Slot] = content.GetContent();
    }
}
