namespace Tandem.Data;

/// <summary>What a state change does to the job's row in <c>tandem.job_queue</c>.</summary>
internal enum QueueMove
{
    None,

    /// <summary>The job keeps its claim and starts, unless its queue has been paused.</summary>
    Start,

    /// <summary>The job waits in its queue without a claim, and is due after <see cref="JobChange.Delay"/>.</summary>
    Enter,

    /// <summary>The job leaves its queue, unless another worker has a claim on it.</summary>
    Leave,
}
