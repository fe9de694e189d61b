namespace Tandem.Data;

internal sealed record StateSummary(string Key, long Version, DateTime UpdatedAt);
