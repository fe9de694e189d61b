namespace Tandem.Host;

/// <summary>A poll as it is stored now.</summary>
public class PollInfo
{
    internal PollInfo(PollRow row)
    {
        var poll = Definition = TandemJson.Read<PollDefinition>(Redactor.RedactJson(row.Definition));
        Id = row.Id;
        Interval = poll.Interval;
        Enabled = row.Enabled;
        NextRun = row.NextRunAt;
        LastRun = row.LastRunAt;
        Status =
            !row.Enabled ? PollStatus.Disabled
            : row.IsIdle ? PollStatus.Idle
            : row.LastError is not null ? PollStatus.Failing
            : row.Runs == 0 ? PollStatus.Pending
            : PollStatus.Healthy;
        LastError = row.LastError is null ? null : TandemJson.Read<ErrorSummary>(row.LastError);
        Runs = row.Runs;
        Failures = row.Failures;
        SlowRuns = row.SlowRuns;
        LastDuration = Span(row.LastMs);
        MeanDuration = Span(row.Runs == 0 ? null : row.TotalMs / row.Runs);
        LastLateness = Span(row.LastLatenessMs);

        static TimeSpan? Span(double? ms) =>
            ms is null ? null : TimeSpan.FromMilliseconds(Math.Round(Math.Max(0, ms.Value), 1));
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
}
