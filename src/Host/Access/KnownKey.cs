namespace Tandem.Host;

/// <summary>A usable key, as the caller that it makes.</summary>
internal sealed record KnownKey(string Hash, Caller AsBearer, Caller InSession, DateTime? ExpiresAt, long ReadAt);
