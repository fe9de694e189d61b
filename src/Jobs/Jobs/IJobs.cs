namespace Tandem.Jobs;

/// <summary>Enqueues and controls jobs, in the scope's <see cref="UnitOfWork"/>. No worker sees a job before that commits.</summary>
public interface IJobs
{
    /// <summary>Checks a job now, and writes it at the commit, in one statement with the others.</summary>
    /// <param name="args">An object whose type has a <see cref="JobAttribute"/>.</param>
    /// <param name="options">What differs from the kind's defaults.</param>
    void Enqueue(object args, JobOptions? options = null);

    /// <summary>Writes a job now and returns its id, or that of the unfinished job with the same unique key.</summary>
    Task<long> EnqueueAsync(object args, JobOptions? options = null);

    /// <summary>Writes a batch of jobs.</summary>
    /// <param name="jobs">Each job's arguments.</param>
    /// <param name="then">The arguments of a job to run once all have succeeded.</param>
    /// <param name="options">Applied to each job of the batch, but not to the follow-up. A unique key stands for the whole batch.</param>
    /// <returns>The new batch, or the unfinished one with the same unique key.</returns>
    Task<JobBatch> EnqueueBatchAsync(IEnumerable<object> jobs, object? then = null, JobOptions? options = null);

    /// <summary>The job, or null if there is none or its retention has passed. Its arguments and result are not masked.</summary>
    Task<JobInfo?> FindAsync(long id);

    /// <summary>Cancels an unfinished job. A running one has its token cancelled, on whichever node it runs.</summary>
    Task<JobInfo> CancelAsync(long id);

    /// <summary>Queues a failed or cancelled job again, with a full set of attempts.</summary>
    Task<JobInfo> RetryAsync(long id);

    /// <summary>Changes a queue for the whole cluster. The queue need not hold jobs yet.</summary>
    Task SetQueueLimitsAsync(string queue, QueueLimits limits);

    /// <summary>Stops or resumes the starting of a queue's jobs. Those that are running finish.</summary>
    Task SetQueuePausedAsync(string queue, bool paused);
}
