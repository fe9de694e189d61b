namespace Tandem.Tests;

/// <summary>One server-sent event.</summary>
internal sealed record SseFrame(string Kind, string Id, string Data)
{
    /// <summary>The value at a dotted path of the data, as text.</summary>
    public string? this[string path] =>
        DocumentPath.Parse(path).TryGet(JsonNode.Parse(Data), out var value) ? value?.ToString() : null;
}
