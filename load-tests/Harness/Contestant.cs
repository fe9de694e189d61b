namespace Tandem.LoadTests;

/// <summary>One side of a comparison: Tandem in some setting, or a baseline.</summary>
internal sealed record Contestant(string Name, Func<Task<Sample>> MeasureAsync)
{
    /// <summary>For a baseline, the ratio to it that Tandem must meet.</summary>
    public Goal? Goal { get; init; }

    /// <summary>It sits out the warm-up round, as one that warms itself up in a process of its own can.</summary>
    public bool SkipsWarmUp { get; init; }
}
