namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Jobs</c>.</summary>
internal sealed record JobSettings
{
    public int Workers { get; init; } = 64;

    public IReadOnlyList<string> Queues { get; init; } = [];

    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(20);

    public int MaxCrashes { get; init; } = 5;

    public TimeSpan ShutdownGrace { get; init; } = TimeSpan.FromSeconds(20);

    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(1);

    public TimeSpan FailedRetention { get; init; } = TimeSpan.FromDays(30);

    public TimeSpan PruneInterval { get; init; } = TimeSpan.FromSeconds(15);

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(Workers), Numbers.RangeProblem(Workers, 1, 2000));
        errors.Add(nameof(Queues), Queues.Select(Names.Problem).FirstOrDefault(problem => problem is not null));
        errors.Add(nameof(Lease), Durations.RangeProblem(Lease, TimeSpan.FromSeconds(1), TimeSpan.FromHours(1)));
        errors.Add(nameof(MaxCrashes), Numbers.RangeProblem(MaxCrashes, 1, 1000));
        errors.Add(nameof(ShutdownGrace), Durations.RangeProblem(ShutdownGrace, TimeSpan.Zero, TimeSpan.FromDays(1)));
        errors.Add(nameof(Retention), Durations.RangeProblem(Retention, TimeSpan.Zero, Durations.Longest));
        errors.Add(nameof(FailedRetention), Durations.RangeProblem(FailedRetention, TimeSpan.Zero, Durations.Longest));
        errors.Add(
            nameof(PruneInterval),
            Durations.RangeProblem(PruneInterval, TimeSpan.FromMilliseconds(100), TimeSpan.FromDays(1))
        );
    }
}
