namespace Tandem.Jobs;

/// <summary>The circuit in a boundary's settings. What is left out keeps its value.</summary>
internal sealed record CircuitSettings(
    bool Enabled = true,
    double? FailureRatio = null,
    int? MinimumCalls = null,
    TimeSpan? Window = null,
    TimeSpan? BreakDuration = null
)
{
    /// <summary>Returns null if the settings turn the circuit breaker off.</summary>
    public CircuitOptions? ApplyTo(CircuitOptions defaults)
    {
        if (!Enabled)
        {
            return null;
        }

        return new CircuitOptions
        {
            FailureRatio = FailureRatio ?? defaults.FailureRatio,
            MinimumCalls = MinimumCalls ?? defaults.MinimumCalls,
            Window = Window ?? defaults.Window,
            BreakDuration = BreakDuration ?? defaults.BreakDuration,
        };
    }
}
