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
    // A caller who asks for more gets the whole view.
    private const int MaxFragments = 50;

    public string Id { get; } = live.Instance.Id;

    public long Version { get; } = live.Version;

    public JsonElement State { get; } = live.ToPublicJson(live.State);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Result { get; } = output?.Result is { } result ? live.ToPublicJson(result) : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ComponentEvent>? Events { get; } =
        output is null && live.RaisedEvents.Count == 0 ? null : live.RaisedEvents;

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

    /// <summary>
    /// Call it after the commit, so that the view holds no lock and sees what the action has written.
    /// </summary>
    public async Task RenderAsync(HttpContext context)
    {
        if (!HasView)
        {
            return;
        }

        try
        {
            await using var scope = context.RequestServices.CreateAsyncScope();
            var fragmentNames = wantedFragments?.Count > MaxFragments ? null : wantedFragments;
            var rendered = await ViewRenderer.RenderAsync(live, fragmentNames, scope.ServiceProvider);
            Html = rendered.Html;
            Fragments = rendered.Fragments;
        }
        catch (Exception exception)
        {
            var operation = $"render {live.Instance.Definition.Name}";
            var failure = new TandemException(ErrorCodes.RenderFailed, exception.Message, exception);
            var problems = context.RequestServices.GetRequiredService<ProblemWriter>();
            RenderError = problems.Report(context, failure.WithOperation(operation, "view"));
        }
    }
}
