namespace Tandem.Jobs;

/// <summary>
/// A circuit opens when, within the window, there were enough calls and a large enough share of them failed.
/// </summary>
public sealed record CircuitOptions
{
    /// <summary>The share of failures that opens it, up to 1. The default is 0.5.</summary>
    public double FailureRatio { get; init; } = 0.5;

    /// <summary>The fewest calls that it judges by. Each attempt is a call. The default is 10.</summary>
    public int MinimumCalls { get; init; } = 10;

    /// <summary>How far it looks back. The default is 30 s.</summary>
    public TimeSpan Window { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How long it refuses calls before it lets one through to try. The default is 30 s.</summary>
    public TimeSpan BreakDuration { get; init; } = TimeSpan.FromSeconds(30);
}
