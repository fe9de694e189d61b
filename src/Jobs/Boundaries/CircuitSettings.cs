namespace Tandem.Jobs;

internal sealed record CircuitSettings(
    bool Enabled = true,
    double? FailureRatio = null,
    int? MinimumCalls = null,
    TimeSpan? Window = null,
    TimeSpan? BreakDuration = null
)
{
    public CircuitOptions? ApplyTo(CircuitOptions basis) =>
        !Enabled
            ? null
            : new()
            {
                FailureRatio = FailureRatio ?? basis.FailureRatio,
                MinimumCalls = MinimumCalls ?? basis.MinimumCalls,
                Window = Window ?? basis.Window,
                BreakDuration = BreakDuration ?? basis.BreakDuration,
            };
}
