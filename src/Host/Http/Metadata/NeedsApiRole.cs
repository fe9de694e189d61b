namespace Tandem.Host;

/// <summary>Marks the routes that only nodes with the <c>api</c> role serve.</summary>
internal sealed class NeedsApiRole;
