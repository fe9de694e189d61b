namespace Tandem.Host;

/// <summary>The type that describes a route's JSON body in the API reference.</summary>
internal sealed record BodyType(Type Type);
