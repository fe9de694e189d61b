namespace Tandem.Jobs;

/// <param name="Visible">The JSON with its secrets masked, for the API and the dashboard.</param>
/// <param name="Sealed">The whole JSON, encrypted; null when it holds no secret.</param>
internal readonly record struct SealedJson(string Visible, string? Sealed);
