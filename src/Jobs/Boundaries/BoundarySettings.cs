namespace Tandem.Jobs;

/// <summary>
/// The settings under <c>Tandem:Boundaries:&lt;name&gt;</c>. What is left out keeps the value from the code or the
/// preset.
/// </summary>
internal sealed record BoundarySettings(
    BoundaryPreset? Preset = null,
    RetryOverrides? Retry = null,
    TimeSpan? Timeout = null,
    CircuitSettings? Circuit = null
)
{
    public static BoundaryOptions OptionsOf(BoundaryPreset preset) =>
        preset switch
        {
            BoundaryPreset.Critical => BoundaryOptions.Critical,
            BoundaryPreset.ExternalService => BoundaryOptions.ExternalService,
            BoundaryPreset.Database => BoundaryOptions.Database,
            BoundaryPreset.Ui => BoundaryOptions.Ui,
            BoundaryPreset.BackgroundJob => BoundaryOptions.BackgroundJob,
            BoundaryPreset.FailFast => BoundaryOptions.FailFast,
            _ => BoundaryOptions.Development,
        };

    public BoundaryOptions ApplyTo(BoundaryOptions defaults)
    {
        var turnsTimeoutOff = Timeout == TimeSpan.Zero;
        return new BoundaryOptions
        {
            Retry = Retry?.ApplyTo(defaults.Retry) ?? defaults.Retry,
            Timeout = turnsTimeoutOff ? null : Timeout ?? defaults.Timeout,
            Circuit = Circuit is null ? defaults.Circuit : Circuit.ApplyTo(defaults.Circuit ?? new CircuitOptions()),
        };
    }
}
