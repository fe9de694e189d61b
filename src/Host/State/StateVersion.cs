using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>An entry of a document's history.</summary>
public sealed record StateVersion(long Version, DateTimeOffset UpdatedAt, JsonNode? Value, bool Deleted)
{
    internal static StateVersion From(PastState past)
    {
        var value = past.Value is null ? null : TandemJson.ParseNode(past.Value);
        return new StateVersion(past.Version, past.UpdatedAt, value, Deleted: past.Value is null);
    }
}
