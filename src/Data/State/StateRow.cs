namespace Tandem.Data;

/// <summary>A document at one version, as it is stored.</summary>
/// <param name="Key">The document's key.</param>
/// <param name="Version">The last version that the key had; 0 if it never had one.</param>
/// <param name="Value">JSON, or null when there is no document.</param>
internal sealed record StateRow(string Key, long Version, string? Value);
