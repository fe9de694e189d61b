namespace Tandem.Host;

/// <summary>Which events to read.</summary>
public sealed record EventQuery
{
    /// <summary>A name or a pattern. The default is all.</summary>
    public string Name { get; init; } = "*";

    /// <summary>Only events from this instant on.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Only events before this instant.</summary>
    public DateTimeOffset? Until { get; init; }
}
