namespace Tandem.Host;

/// <summary>Reads committed jobs and batches for the routes, which check who may see them.</summary>
internal sealed class JobReader(Database database)
{
    public Task<Page<JobRow>> ListAsync(JobFilter filter, string[] readableQueues, PageRequest page) =>
        JobStore.ListAsync(database, filter, readableQueues, page);

    public Task<JobRow?> FindAsync(long id) => JobStore.FindAsync(database, id);

    public Task<BatchRow?> FindBatchAsync(long id) => JobBatchStore.FindAsync(database, id);

    public Task<List<JobCount>> CountBatchJobsAsync(long id) => JobBatchStore.CountJobsAsync(database, id);
}
