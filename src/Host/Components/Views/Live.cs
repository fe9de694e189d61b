using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace Tandem.Host;

/// <summary>Embeds a component in a page or in another's view. Its guards apply to the page's caller.</summary>
public sealed class Live : ComponentBase
{
    private LiveComponent? _live;

    /// <summary>As in <c>cart:main</c>.</summary>
    [Parameter, EditorRequired]
    public string Id { get; set; } = "";

    /// <summary>Initial data for its <see cref="MountAttribute"/> method. It never leaves the server.</summary>
    [Parameter]
    public object? Data { get; set; }

    /// <summary>The browser loads it in a request of its own, so it neither delays nor fails the page. <c>data-lazy</c> implies this.</summary>
    [Parameter]
    public bool Island { get; set; }

    /// <summary>Its <see cref="Fill"/> elements.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    /// <summary>For its element.</summary>
    [Parameter(CaptureUnmatchedValues = true)]
    public IReadOnlyDictionary<string, object>? Attributes { get; set; }

    [Inject]
    private IServiceProvider Services { get; set; } = null!;

    [CascadingParameter]
    private Nesting? Outer { get; set; }

    private bool IsIsland => Island || Attributes?.ContainsKey("data-lazy") == true;

    /// <inheritdoc/>
    protected override async Task OnInitializedAsync()
    {
        if (Outer?.Depth >= 16)
        {
            throw new InvalidOperationException(
                $"'{Id}' is nested 16 levels deep, which looks like a view that embeds itself."
            );
        }

        if (
            Services.GetRequiredService<IHttpContextAccessor>().HttpContext is not { } http
            || (IsIsland && Data is null)
        )
        {
            return;
        }

        // A page's components load side by side, and a unit of work serves one at a time.
        await using var scope = Services.CreateAsyncScope();
        var instance = await Services.GetRequiredService<Instances>().AdmitAsync(Id, http);
        var live = await scope
            .ServiceProvider.GetRequiredService<ComponentKeeper>()
            .ReadAsync(instance, CallArguments.From(Data, Services));
        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CompleteAsync();
        _live = IsIsland ? null : live;
        if (!http.Response.HasStarted && instance.Owner is not null)
        {
            http.Response.Headers.CacheControl = "no-cache, no-store";
        }
    }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "div");
        builder.AddMultipleAttributes(1, Attributes);
        builder.AddAttribute(2, "data-tandem", _live?.Instance.Id ?? Id);
        if (_live is not null)
        {
            builder.AddAttribute(3, "data-version", Numbers.Text(_live.Version));
            builder.AddAttribute(4, "data-state", _live.Show(_live.State).GetRawText());
        }

        builder.OpenComponent<CascadingValue<Nesting>>(5);
        builder.SetKey(_live is null);
        builder.AddComponentParameter(6, nameof(CascadingValue<>.Value), new Nesting((Outer?.Depth ?? 0) + 1));

        // The fills make themselves known before the view's slots are drawn, since those lie deeper.
        builder.AddComponentParameter(
            7,
            nameof(CascadingValue<>.ChildContent),
            new ViewContext { IsIsland = _live is null }.Around(inner =>
            {
                inner.AddContent(0, ChildContent);
                inner.AddContent(1, _live is null ? null : ViewRenderer.ViewOf(_live));
            })
        );
        builder.CloseComponent();
        builder.CloseElement();
    }

    private sealed record Nesting(int Depth);
}
