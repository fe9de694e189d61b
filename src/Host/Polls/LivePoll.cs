using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>Embeds a poll's value as text, which the browser keeps current.</summary>
public sealed class LivePoll : ComponentBase
{
    private string? _text;

    /// <summary>The poll's id.</summary>
    [Parameter, EditorRequired]
    public string Id { get; set; } = "";

    /// <summary>A dotted path to a part of the value.</summary>
    [Parameter]
    public string? Path { get; set; }

    [Inject]
    private IServiceProvider Services { get; set; } = null!;

    /// <inheritdoc/>
    protected override async Task OnInitializedAsync()
    {
        var http = Services.GetRequiredService<IHttpContextAccessor>().HttpContext;
        if (http is null)
        {
            return;
        }

        var caller = await Services.GetRequiredService<RequestAuthorizer>().CallerOfAsync(http);
        var poll = await PollAccess.OpenAsync(Id, caller, Services.GetRequiredService<PollCache>());

        // The page does not wait for a first value.
        _text = poll.Snapshot?.Json is { } json ? TextAtPath(json) : null;
    }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "span");
        builder.AddAttribute(1, "data-poll", Id);
        builder.AddAttribute(2, "data-path", Path);
        builder.AddContent(3, _text);
        builder.CloseElement();
    }

    private string? TextAtPath(byte[] json)
    {
        var path = DocumentPath.Parse(Path);
        if (!path.TryGet(TandemJson.ParseNode(Encoding.UTF8.GetString(json)), out var value) || value is null)
        {
            return null;
        }

        // A string is shown without its quotes.
        return value is JsonValue ? value.ToString() : TandemJson.Write(value);
    }
}
