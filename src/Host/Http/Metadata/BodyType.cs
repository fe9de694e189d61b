namespace Tandem.Host;

/// <summary>The type that describes a route's JSON body in the API reference. Some routes also take an array of it.</summary>
internal sealed record BodyType(Type Type, bool AllowsArray = false);
