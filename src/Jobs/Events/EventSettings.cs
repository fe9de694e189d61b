namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Events</c>.</summary>
internal sealed record EventSettings
{
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(7);

    public TimeSpan ChangeRetention { get; init; } = TimeSpan.FromHours(1);

    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(15);

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(Retention), Durations.RangeProblem(Retention, TimeSpan.FromSeconds(1), Durations.Longest));
        errors.Add(
            nameof(ChangeRetention),
            Durations.RangeProblem(ChangeRetention, TimeSpan.FromSeconds(1), Durations.Longest)
        );
        errors.Add(
            nameof(Heartbeat),
            Durations.RangeProblem(Heartbeat, TimeSpan.FromSeconds(1), TimeSpan.FromHours(1))
        );
    }
}
