namespace Tandem.Jobs;

/// <summary>A boundary's name and options, as they were declared.</summary>
internal sealed record BoundaryRegistration(string Name, BoundaryOptions Options);
