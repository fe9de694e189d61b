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
        if (Services.GetRequiredService<IHttpContextAccessor>().HttpContext is { } http)
        {
            // The page does not wait for a first value.
            var poll = await PollRoutes.OpenAsync(
                Id,
                await Services.GetRequiredService<RequestAuthorizer>().CallerOfAsync(http),
                Services.GetRequiredService<PollCache>()
            );
            _text =
                poll.Snapshot?.Json is { } json
                && DocumentPath
                    .Parse(Path)
                    .TryGet(TandemJson.Node(System.Text.Encoding.UTF8.GetString(json)), out var value)
                    ? (value is System.Text.Json.Nodes.JsonValue or null ? value?.ToString() : TandemJson.Write(value))
                    : null;
        }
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
}
