namespace Tandem.Data;

/// <summary>What one transaction does to one job.</summary>
internal sealed class JobChange(long jobId)
{
    public long JobId { get; } = jobId;

    /// <summary>The change applies only while the job still has this version. Null applies it regardless.</summary>
    public int? Version { get; set; }

    public Guid? Claim { get; set; }

    /// <summary>States that were elected and then replaced, such as the failure before a retry.</summary>
    public List<StateEntry> Traversed { get; } = [];

    public StateEntry? State { get; set; }

    public TimeSpan? ExpireIn { get; set; }

    public QueueMove Move { get; set; }

    public string? Queue { get; set; }

    public TimeSpan? Delay { get; set; }

    /// <summary>The job's worker died, so it goes ahead of any backlog.</summary>
    public bool Crashed { get; set; }

    /// <summary>The job will not run again by itself, so its unique key is free and its dependents can be decided.</summary>
    public bool Finished { get; set; }
}
