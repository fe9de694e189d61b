namespace Tandem.Host;

internal sealed record NewKey(
    string Name,
    IReadOnlyList<string> Permissions,
    DateTimeOffset? ExpiresAt = null,
    RateLimit? RateLimit = null
);
