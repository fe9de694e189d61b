namespace Tandem.Jobs;

/// <summary>At most <paramref name="Limit"/> in any window of the length <paramref name="Per"/>.</summary>
/// <param name="Limit">How many.</param>
/// <param name="Per">In what time.</param>
public sealed record RateLimit(int Limit, TimeSpan Per);
