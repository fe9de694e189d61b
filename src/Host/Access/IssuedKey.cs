namespace Tandem.Host;

internal sealed record IssuedKey(
    string Id,
    string Key,
    string Name,
    IReadOnlyList<string> Permissions,
    DateTime? ExpiresAt
);
