using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>A view that is written in C#, since a Razor component would be part of the public API.</summary>
internal abstract class ConsoleView : ComponentView<ConsoleState>
{
    private Markup _markup;

    [Microsoft.AspNetCore.Components.Inject]
    private IServiceProvider Services { get; set; } = null!;

    protected Database Database => Get<Database>();

    protected Caller Caller => Caller.Of(Http);

    protected string Root => Http.Request.PathBase.ToString();

    private HttpContext Http => Get<IHttpContextAccessor>().HttpContext!;

    protected T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    protected abstract Task<Markup> DrawAsync();

    protected sealed override async Task OnInitializedAsync() => _markup = await DrawAsync();

    protected sealed override void BuildRenderTree(RenderTreeBuilder builder) =>
        builder.AddMarkupContent(0, _markup.ToString());

    /// <summary>Says how to fill a page, with a line that works.</summary>
    protected Markup Empty(string text, string method, string path, string body) =>
        $"""
            <div class="empty"><p>{text}</p>
            <pre>curl -H "Authorization: Bearer $KEY" -X {method} {Http.Request.Scheme}://{Http.Request.Host.Value}{Root}{path} -d '{body}'</pre></div>
            """;

    protected Markup When(DateTimeOffset? instant) => Widgets.Relative(instant, Get<TimeProvider>().GetUtcNow());

    protected Markup Pager(string? next) =>
        $"""
            <p class="pager">{Widgets.If(
                State.Page.Cursor is not null,
                Widgets.Button("First page", "turn")
            )}{Widgets.If(next is not null, Widgets.Button("Next page", "turn", new { after = next }))}</p>
            """;
}
