namespace Tandem.Tests;

internal sealed record Frame(string Kind, string Id, string Data)
{
    public string? this[string path] =>
        DocumentPath.Parse(path).TryGet(JsonNode.Parse(Data), out var value) ? value?.ToString() : null;
}
