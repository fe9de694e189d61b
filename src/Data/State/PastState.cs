namespace Tandem.Data;

/// <param name="Version">The version.</param>
/// <param name="UpdatedAt">When it was written.</param>
/// <param name="Value">JSON, or null for a deletion.</param>
internal sealed record PastState(long Version, DateTime UpdatedAt, string? Value);
