namespace Tandem.Host;

/// <summary>
/// Marks a route of the app's own. The route and each of its groups may add one, and the caller needs the grants of
/// all.
/// </summary>
internal sealed record AppRoute(string? Grant);
