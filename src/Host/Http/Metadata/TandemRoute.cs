namespace Tandem.Host;

/// <summary>Marks the routes that <c>MapTandem</c> maps. The app's metadata cannot loosen their access.</summary>
internal sealed class TandemRoute;
