namespace Tandem.Data;

/// <summary>An entry of a document's history, as it is stored.</summary>
/// <param name="Version">The version.</param>
/// <param name="UpdatedAt">When it was written.</param>
/// <param name="Value">JSON, or null for a deletion.</param>
internal sealed record PastState(long Version, DateTime UpdatedAt, string? Value);
