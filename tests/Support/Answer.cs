namespace Tandem.Tests;

internal sealed record Answer(int Status, string Text, HttpResponseMessage Message)
{
    public JsonNode Json => field ??= JsonNode.Parse(Text)!;

    public string Id => (string)Json["id"]!;

    public JsonArray Items => Json["items"]!.AsArray();

    /// <summary>The value at a dotted path, as text.</summary>
    public string? this[string path] => DocumentPath.Parse(path).TryGet(Json, out var value) ? value?.ToString() : null;

    public string? Header(string name) =>
        Message.Headers.NonValidated.TryGetValues(name, out var values)
        || Message.Content.Headers.NonValidated.TryGetValues(name, out values)
            ? values.ToString()
            : null;

    public Answer Is(int status)
    {
        Assert.True(Status == status, $"Expected {status}, but got {this}");
        return this;
    }

    public Answer IsProblem(int status, string code, string? naming = null)
    {
        Is(status);
        Assert.Equal("application/problem+json", Header("Content-Type"));
        Assert.Equal(code, this["code"]);
        Assert.False(string.IsNullOrEmpty(this["category"]) || string.IsNullOrEmpty(this["traceId"]), Text);
        Assert.Contains(naming ?? "", this["detail"]);
        return this;
    }

    public override string ToString() => $"{Status} {Text}";
}
