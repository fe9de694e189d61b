using Hangfire.PostgreSql;
using Hangfire.Storage;
using Hangfire.Storage.Monitoring;

namespace Tandem.Jobs;

/// <summary>Hangfire.PostgreSql's monitoring API, with the contents of queues read from Tandem's queue table.</summary>
internal sealed class JobMonitor(TandemJobStorage storage)
    : PostgreSqlMonitoringApi(storage.Stock, new(new QueueView(storage.Database))),
        IMonitoringApi
{
    JobList<FetchedJobDto> IMonitoringApi.FetchedJobs(string queue, int from, int perPage) =>
        new(
            from id in QueueStore.JobIds(storage.Database, queue, claimed: true, @from, perPage)
            let details = JobDetails(Numbers.Text(id))
            where details is { History.Count: > 0 }
            select KeyValuePair.Create(
                Numbers.Text(id),
                new FetchedJobDto
                {
                    Job = details.Job,
                    State = details.History[0].StateName,
                    FetchedAt = details.History[0].CreatedAt,
                }
            )
        );

    private sealed class QueueView(Database database) : IPersistentJobQueueProvider, IPersistentJobQueueMonitoringApi
    {
        public IPersistentJobQueue GetJobQueue() =>
            throw new NotSupportedException("The monitoring API only reads queues.");

        public IPersistentJobQueueMonitoringApi GetJobQueueMonitoringApi() => this;

        public IEnumerable<string> GetQueues() => QueueStore.NamesAsync(database).GetAwaiter().GetResult();

        public IEnumerable<long> GetEnqueuedJobIds(string queue, int from, int perPage) =>
            QueueStore.JobIds(database, queue, claimed: false, from, perPage);

        public IEnumerable<long> GetFetchedJobIds(string queue, int from, int perPage) =>
            QueueStore.JobIds(database, queue, claimed: true, from, perPage);

        public EnqueuedAndFetchedCountDto GetEnqueuedAndFetchedCount(string queue)
        {
            var (waiting, claimed) = QueueStore.Lengths(database, queue);
            return new() { EnqueuedCount = waiting, FetchedCount = claimed };
        }
    }
}
