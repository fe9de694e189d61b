namespace Tandem.Data;

internal sealed class ApiKeyRow
{
    public long Id { get; init; }

    public required string Name { get; init; }

    public required string[] Permissions { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? ExpiresAt { get; init; }

    public int? RateLimit { get; init; }

    public TimeSpan? RatePeriod { get; init; }
}
