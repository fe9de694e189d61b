namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Polling</c>.</summary>
internal sealed record PollSettings
{
    public TimeSpan SlowRun { get; init; } = TimeSpan.FromMilliseconds(100);

    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan IdleAfter { get; init; } = TimeSpan.FromMinutes(1);

    public TimeSpan BindingRetention { get; init; } = TimeSpan.FromDays(1);

    public int BindingsPerCaller { get; init; } = 100;

    public void Check(FieldErrors errors)
    {
        errors.Add(
            nameof(SlowRun),
            Durations.RangeProblem(SlowRun, TimeSpan.FromMilliseconds(1), TimeSpan.FromHours(1))
        );
        errors.Add(nameof(Lease), Durations.RangeProblem(Lease, TimeSpan.FromSeconds(2), TimeSpan.FromHours(1)));
        errors.Add(nameof(IdleAfter), Durations.RangeProblem(IdleAfter, TimeSpan.FromSeconds(1), Durations.Longest));
        errors.Add(
            nameof(BindingRetention),
            Durations.RangeProblem(BindingRetention, TimeSpan.Zero, Durations.Longest)
        );
        errors.Add(nameof(BindingsPerCaller), Numbers.RangeProblem(BindingsPerCaller, 1, 100_000));
    }
}
