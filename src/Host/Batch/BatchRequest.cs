namespace Tandem.Host;

/// <summary>A batch whose operations are bound one by one, so that a bad one fails alone and at its turn.</summary>
internal sealed record BatchRequest<TOperation>(IReadOnlyList<TOperation> Operations, bool Atomic = true);
