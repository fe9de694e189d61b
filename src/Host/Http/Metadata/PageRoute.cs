namespace Tandem.Host;

/// <summary>Marks a route for browsers, which sees the sign-in form instead of a bare 401.</summary>
internal sealed class PageRoute;
