namespace Tandem.Host;

/// <summary>Reads committed jobs and batches for the routes, which check who may see them.</summary>
internal sealed class JobReader(Database database, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(250);

    /// <summary>Reads a job until it has finished or the time is up, and holds no connection in between.</summary>
    public async Task<JobRow> WaitForEndAsync(JobRow job, TimeSpan timeout, CancellationToken cancellationToken)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(
            cancellationToken,
            lifetime.ApplicationStopping
        );
        waiting.CancelAfter(timeout);
        var pause = FirstPause;
        while (!JobStates.IsFinished(job.State) && !waiting.IsCancellationRequested)
        {
            await Task.Delay(pause, waiting.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            job = await FindAsync(job.Id) ?? throw TandemException.NotFound("job", job.Id);
            pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
        }

        return job;
    }

    public Task<JobRow?> FindAsync(long id) => JobStore.FindAsync(database, id);

    public Task<BatchRow?> FindBatchAsync(long id) => JobBatchStore.FindAsync(database, id);

    public Task<List<JobCount>> CountBatchJobsAsync(long id) => JobBatchStore.CountJobsAsync(database, id);
}
