namespace Tandem.Host;

/// <summary>The groups that a feature maps its routes into. Each lies inside the one before it.</summary>
/// <param name="All">Everything that <c>MapTandem</c> maps.</param>
/// <param name="Pipeline">Routes on the request pipeline, which every node serves.</param>
/// <param name="Api">The REST API, which only nodes with the <c>api</c> role serve.</param>
internal sealed record RouteGroups(RouteGroupBuilder All, RouteGroupBuilder Pipeline, RouteGroupBuilder Api);
