namespace Tandem.Jobs;

/// <summary>Where a job is in its life.</summary>
public enum JobState
{
    /// <summary>Waiting for its time, or for its next retry.</summary>
    Scheduled,

    /// <summary>Waiting for the jobs that it runs after.</summary>
    Waiting,

    /// <summary>Waiting for a worker, or held back by its queue.</summary>
    Queued,

    /// <summary>A worker is running it.</summary>
    Running,

    /// <summary>Finished.</summary>
    Succeeded,

    /// <summary>Out of attempts, or failed in a way that a retry cannot mend.</summary>
    Failed,

    /// <summary>Cancelled, itself or through a job that it ran after.</summary>
    Cancelled,
}
