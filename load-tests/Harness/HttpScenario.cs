namespace Tandem.LoadTests;

/// <summary>
/// Describes a scenario that needs only a server's address: its set-up, its workload, the baseline's workload and the
/// check of its outcome. <see cref="HttpScenarioRunner"/> runs it.
/// </summary>
internal sealed record HttpScenario
{
    public required string Measure { get; init; }

    public required string Unit { get; init; }

    public required Workload Ours { get; init; }

    public required string BaselineName { get; init; }

    /// <summary>The same work on <see cref="BareApi"/>.</summary>
    public required Workload Baseline { get; init; }

    public Goal? Goal { get; init; }

    /// <summary>The goal for Tandem on ten times the data, as a ratio to Tandem at the default scale.</summary>
    public Goal? LargeScaleGoal { get; init; }

    /// <summary>Runs once on each Tandem site, before its first step.</summary>
    public Func<Site, Task> SetUp { get; init; } = _ => Task.CompletedTask;

    /// <summary>Reads how many steps have had their effect. Without it, a successful reply is proof enough.</summary>
    public Func<Site, Task<long>>? CountEffects { get; init; }

    /// <summary>
    /// Part of a step's effect comes after its reply, so the clock runs until every effect is counted.
    /// </summary>
    public bool IsDeferred { get; init; }

    /// <summary>If set, a second comparison measures latency at this many steps a second.</summary>
    public double? FixedRate { get; init; }

    /// <summary>A second baseline for the comparison of throughput.</summary>
    public Func<Bench, Contestant>? ExtraBaseline { get; init; }

    public Task RunAsync(Bench bench) => new HttpScenarioRunner(this, bench).RunAsync();
}
