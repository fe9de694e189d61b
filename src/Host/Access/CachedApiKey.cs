namespace Tandem.Host;

/// <summary>A usable API key, as a node caches it.</summary>
/// <param name="Hash">The key's SHA-256, in hex.</param>
/// <param name="BearerCaller">The caller who sends the key in the Authorization header.</param>
/// <param name="SessionCaller">The caller who has signed in with the key, and sends the session cookie.</param>
/// <param name="ExpiresAt">When the key stops working, if ever.</param>
/// <param name="ReadAt">The <see cref="TimeProvider"/> timestamp at which it was read.</param>
internal sealed record CachedApiKey(
    string Hash,
    Caller BearerCaller,
    Caller SessionCaller,
    DateTime? ExpiresAt,
    long ReadAt
);
