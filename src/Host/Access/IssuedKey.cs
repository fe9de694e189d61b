using System.Text.Json.Serialization;

namespace Tandem.Host;

internal sealed record IssuedKey(
    string Id,
    string Key,
    string Name,
    IReadOnlyList<string> Permissions,
    DateTime? ExpiresAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] RateLimit? RateLimit = null
);
