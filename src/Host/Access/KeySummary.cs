using System.Text.Json.Serialization;

namespace Tandem.Host;

internal sealed record KeySummary(
    string Id,
    string Name,
    IReadOnlyList<string> Permissions,
    DateTime CreatedAt,
    DateTime? ExpiresAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] RateLimit? RateLimit = null
)
{
    public static KeySummary From(ApiKeyRow row) =>
        new(Numbers.Format(row.Id), row.Name, row.Permissions, row.CreatedAt, row.ExpiresAt, ApiKeys.RateLimitOf(row));
}
