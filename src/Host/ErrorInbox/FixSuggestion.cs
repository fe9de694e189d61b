namespace Tandem.Host;

/// <summary>Advice for an error code, a SQLSTATE or an exception's type.</summary>
internal sealed record FixSuggestion(string Key, string Text);
