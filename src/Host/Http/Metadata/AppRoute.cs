namespace Tandem.Host;

/// <summary>Marks a route of the app's own. It has one of these for itself and each of its groups, and the caller needs all of their grants.</summary>
internal sealed record AppRoute(string? Grant);
