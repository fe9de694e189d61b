namespace Tandem.Jobs;

/// <summary>How the wait grows from one retry to the next.</summary>
public enum Backoff
{
    /// <summary>No wait.</summary>
    Immediate,

    /// <summary>The delay, every time.</summary>
    Fixed,

    /// <summary>The delay times the number of failures.</summary>
    Linear,

    /// <summary>The delay, multiplied after each further failure.</summary>
    Exponential,

    /// <summary>A random wait between half of the exponential one and all of it, so that callers who failed together spread out.</summary>
    ExponentialJitter,
}
