namespace Tandem.LoadTests;

/// <summary>
/// An HTTP request. Each time it is sent, <c>%d</c> in its path becomes a random one of the site's keys.
/// </summary>
internal sealed record Request(string Method, string Path, string? Body = null);
