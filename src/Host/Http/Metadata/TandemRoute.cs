namespace Tandem.Host;

/// <summary>Marks the routes that <c>MapTandem</c> maps. Nothing that the app adds to them makes them easier to call.</summary>
internal sealed class TandemRoute;
