namespace Tandem.Data;

/// <summary>What one transaction does to one job.</summary>
internal sealed class JobChange(long jobId)
{
    public long JobId { get; } = jobId;

    /// <summary>The fence: the change applies only while the job still has this version. Null applies it regardless.</summary>
    public int? Version { get; set; }

    /// <summary>The writer's claim on the job, if it has one.</summary>
    public Guid? Claim { get; set; }

    /// <summary>States that only go into the history because a filter replaced them, such as the failure before a retry.</summary>
    public List<StateEntry> TraversedStates { get; } = [];

    /// <summary>The job's new state. Null leaves the state as it is.</summary>
    public StateEntry? State { get; set; }

    /// <summary>How long the job is kept in its new state before it is pruned. Null keeps it.</summary>
    public TimeSpan? ExpireIn { get; set; }

    public QueueMove Move { get; set; }

    /// <summary>The queue that the job enters or starts in. A typed job always enters the one that it was enqueued to.</summary>
    public string? Queue { get; set; }

    /// <summary>How long a job that enters its queue waits there before it is due.</summary>
    public TimeSpan? Delay { get; set; }

    /// <summary>The job's worker died, so the crash is counted and the job goes ahead of any backlog.</summary>
    public bool HasCrashed { get; set; }

    /// <summary>The job will not run again by itself, so its unique key is freed and its children are checked.</summary>
    public bool IsFinished { get; set; }
}
