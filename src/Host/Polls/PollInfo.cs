namespace Tandem.Host;

/// <summary>A poll as it is stored now.</summary>
public class PollInfo
{
    internal PollInfo(PollRow row)
    {
        Definition = TandemJson.Read<PollDefinition>(Redactor.RedactJson(row.Definition));
        Id = row.Id;
        Interval = Definition.Interval;
        Enabled = row.Enabled;
        NextRun = row.NextRunAt;
        LastRun = row.LastRunAt;
        Status = StatusOf(row);
        LastError = row.LastError is null ? null : TandemJson.Read<ErrorSummary>(row.LastError);
        Runs = row.Runs;
        Failures = row.Failures;
        SlowRuns = row.SlowRuns;
        LastDuration = ToDuration(row.LastMs);
        MeanDuration = ToDuration(row.Runs == 0 ? null : row.TotalMs / row.Runs);
        LastLateness = ToDuration(row.LastLatenessMs);
    }

    /// <summary>The id.</summary>
    public string Id { get; }

    /// <summary>The time from one run to the next.</summary>
    public TimeSpan Interval { get; }

    /// <summary>Whether it runs by itself.</summary>
    public bool Enabled { get; }

    /// <summary>How it is doing.</summary>
    public PollStatus Status { get; }

    /// <summary>When it is due. Null while it runs or rests.</summary>
    public DateTimeOffset? NextRun { get; }

    /// <summary>When its last run ended.</summary>
    public DateTimeOffset? LastRun { get; }

    /// <summary>Why its last run failed, if it did.</summary>
    public ErrorSummary? LastError { get; }

    /// <summary>How often it has run, each retry included.</summary>
    public long Runs { get; }

    /// <summary>How many of those runs failed.</summary>
    public long Failures { get; }

    /// <summary>How many took longer than <c>Tandem:Polling:SlowRun</c>.</summary>
    public long SlowRuns { get; }

    /// <summary>How long its last run took.</summary>
    public TimeSpan? LastDuration { get; }

    /// <summary>How long its runs take.</summary>
    public TimeSpan? MeanDuration { get; }

    /// <summary>How long after its tick its last run began.</summary>
    public TimeSpan? LastLateness { get; }

    internal PollDefinition Definition { get; }

    private static PollStatus StatusOf(PollRow row) =>
        row switch
        {
            { Enabled: false } => PollStatus.Disabled,
            { IsIdle: true } => PollStatus.Idle,
            { LastError: not null } => PollStatus.Failing,
            { Runs: 0 } => PollStatus.Pending,
            _ => PollStatus.Healthy,
        };

    private static TimeSpan? ToDuration(double? milliseconds)
    {
        if (milliseconds is null)
        {
            return null;
        }

        return TimeSpan.FromMilliseconds(Math.Round(Math.Max(0, milliseconds.Value), digits: 1));
    }
}
