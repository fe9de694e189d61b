namespace Tandem.Jobs;

/// <summary>A boundary that the app declared in code.</summary>
internal sealed record BoundaryRegistration(string Name, BoundaryOptions Options);
