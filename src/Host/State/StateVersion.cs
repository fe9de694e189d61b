using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>An entry of a document's history.</summary>
public sealed record StateVersion(long Version, DateTimeOffset UpdatedAt, JsonNode? Value, bool Deleted)
{
    internal static StateVersion From(PastState past) =>
        new(past.Version, past.UpdatedAt, past.Value is null ? null : TandemJson.Node(past.Value), past.Value is null);
}
