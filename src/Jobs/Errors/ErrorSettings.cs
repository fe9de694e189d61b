namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Errors</c>.</summary>
internal sealed record ErrorSettings
{
    public ErrorSeverity MinimumSeverity { get; init; } = ErrorSeverity.Warning;

    public int LogsPerMinute { get; init; } = 10;

    public string DefaultLanguage { get; init; } = "en";

    public int BufferBytes { get; init; } = 64 * 1024 * 1024;

    public int SamplesPerPattern { get; init; } = 1000;

    public ErrorRetention Retention { get; init; } = new();

    public double DegradedAbove { get; init; } = 0.05;

    public double UnhealthyAbove { get; init; } = 0.10;

    public int? SentryEventsPerMinute { get; init; }

    public AlertSettings Alerts { get; init; } = new();

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(LogsPerMinute), Numbers.FindRangeError(LogsPerMinute, 1, 1_000_000));
        errors.Add(nameof(BufferBytes), Numbers.FindRangeError(BufferBytes, 100_000, 1024 * 1024 * 1024));
        errors.Add(nameof(SamplesPerPattern), Numbers.FindRangeError(SamplesPerPattern, 1, 10_000_000));
        errors.Add(nameof(Retention), FindRetentionError());
        errors.Add(nameof(DegradedAbove), Numbers.FindRangeError(DegradedAbove, 0, 1));
        errors.Add(nameof(UnhealthyAbove), Numbers.FindRangeError(UnhealthyAbove, Math.Min(DegradedAbove, 1), 1));
        errors.Add(nameof(SentryEventsPerMinute), Numbers.FindRangeError(SentryEventsPerMinute, 1, int.MaxValue));
        Alerts.Check(errors.Under(nameof(Alerts)));
    }

    private string? FindRetentionError()
    {
        foreach (var span in Retention.BySeverity())
        {
            if (Durations.FindRangeError(span, TimeSpan.FromSeconds(1), Durations.MaxDuration) is { } error)
            {
                return error;
            }
        }

        return null;
    }
}
