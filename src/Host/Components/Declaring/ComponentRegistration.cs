namespace Tandem.Host;

/// <summary>A component class that was found at start.</summary>
internal sealed record ComponentRegistration(Type Type);
