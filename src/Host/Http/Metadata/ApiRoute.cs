namespace Tandem.Host;

/// <summary>Marks the REST routes.</summary>
internal sealed class ApiRoute;
