namespace Tandem.Jobs;

/// <summary>JSON in the form in which it is stored if it may hold secrets.</summary>
/// <param name="Visible">The JSON with its secrets masked, for the API and the dashboard.</param>
/// <param name="Sealed">The whole JSON, encrypted; null when it holds no secret.</param>
internal readonly record struct SealedJson(string Visible, string? Sealed);
