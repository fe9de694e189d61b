namespace Tandem.Host;

/// <summary>Marks a route for browsers, which are shown the sign-in form instead of a bare 401.</summary>
internal sealed class PageRoute;
