namespace Tandem.Jobs;

/// <summary>What a source gave. Without a value, the stored one still holds.</summary>
/// <param name="Json">The value.</param>
/// <param name="Validators">The headers that make the next request conditional, as JSON.</param>
internal readonly record struct Fetched(string? Json, string? Validators = null);
