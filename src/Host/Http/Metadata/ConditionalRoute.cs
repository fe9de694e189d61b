namespace Tandem.Host;

/// <summary>Tells the API reference that a route has an ETag, and that a write takes <c>If-Match</c> and <c>If-None-Match</c>.</summary>
internal sealed record ConditionalRoute;
