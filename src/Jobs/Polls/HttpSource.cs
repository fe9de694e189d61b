using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

// The request of an HTTP poll. Select is a path into the reply.
internal sealed record HttpSource(
    string Url,
    string? Method = null,
    Dictionary<string, string>? Headers = null,
    string? Select = null
) : ISelfChecking
{
    // A null is not written, because a stored poll keeps its value only while this JSON stays the same.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Body { get; init; }

    public void Check(FieldErrors errors)
    {
        OutboundRequest.Check(Method, Url, Headers, errors);
        errors.Add("select", Selection.FindError(Select));
        errors.Add("body", RequestContent.FindError(Body, text: null, Headers));
    }
}
