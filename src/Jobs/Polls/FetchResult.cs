namespace Tandem.Jobs;

/// <summary>What a poll's source or function returned.</summary>
/// <param name="Json">The value, or null if the source says that the stored one still holds.</param>
/// <param name="Validators">The headers that make the next request conditional, as JSON.</param>
internal readonly record struct FetchResult(string? Json, string? Validators = null);
