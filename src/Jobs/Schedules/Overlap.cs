namespace Tandem.Jobs;

/// <summary>What a tick does while the schedule's last job is unfinished.</summary>
public enum Overlap
{
    /// <summary>Nothing. The skip is counted.</summary>
    Skip,

    /// <summary>It enqueues a job that waits for the ones before it.</summary>
    Queue,

    /// <summary>It enqueues a job that may run beside them.</summary>
    Allow,
}
