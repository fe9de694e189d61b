using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Host;

/// <summary>An instance as its caller sees it.</summary>
internal sealed class ComponentReply(
    LiveComponent live,
    ActionOutput? output = null,
    IReadOnlyList<string>? wantedFragments = null
)
{
    public string Id { get; } = live.Instance.Id;

    public long Version { get; } = live.Version;

    public JsonElement State { get; } = live.Show(live.State);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Result { get; } = output?.Result is { } result ? live.Show(result) : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ComponentEvent>? Events { get; } =
        output is null && live.Raised.Count == 0 ? null : live.Raised;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Redirect { get; } = output?.Redirect;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Html { get; private set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, string>? Fragments { get; private set; }

    /// <summary>The state is committed all the same.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Problem? RenderError { get; private set; }

    /// <summary>Within a batch.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Status { get; init; }

    internal bool HasView => live.Instance.Definition.Options.View is not null;

    /// <summary>For after the commit, so that a view holds no lock and sees what the action has written.</summary>
    public async Task RenderAsync(HttpContext context)
    {
        try
        {
            await using var scope = HasView ? context.RequestServices.CreateAsyncScope() : (AsyncServiceScope?)null;
            (Html, Fragments) = scope is { } own
                ? await ViewRenderer.RenderAsync(
                    live,
                    wantedFragments?.Count > 50 ? null : wantedFragments,
                    own.ServiceProvider
                )
                : default;
        }
        catch (Exception exception)
        {
            var failure = new TandemException(ErrorCodes.RenderFailed, exception.Message, exception).WithOperation(
                $"render {live.Instance.Definition.Name}",
                "view"
            );
            RenderError = context.RequestServices.GetRequiredService<ProblemWriter>().Report(context, failure);
        }
    }
}
