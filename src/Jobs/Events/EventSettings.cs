namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Events</c>.</summary>
internal sealed record EventSettings
{
    private static readonly TimeSpan MinDuration = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxHeartbeat = TimeSpan.FromHours(1);

    /// <summary>How long events stay in the log.</summary>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(7);

    /// <summary>How long the notes of changed values stay in the log.</summary>
    public TimeSpan ChangeRetention { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How long a stream may be silent before it gets a heartbeat.</summary>
    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(15);

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(Retention), Durations.FindRangeError(Retention, MinDuration, Durations.MaxDuration));
        errors.Add(
            nameof(ChangeRetention),
            Durations.FindRangeError(ChangeRetention, MinDuration, Durations.MaxDuration)
        );
        errors.Add(nameof(Heartbeat), Durations.FindRangeError(Heartbeat, MinDuration, MaxHeartbeat));
    }
}
