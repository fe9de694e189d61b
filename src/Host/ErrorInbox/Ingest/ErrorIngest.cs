using System.Diagnostics.Metrics;

namespace Tandem.Host;

/// <summary>Stores reports from outside. Concurrent requests share a commit, and each waits for it.</summary>
internal sealed class ErrorIngest(Database database, Wakeups wakeups, IMeterFactory meters)
{
    private readonly Counter<long> _received = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.errors.ingested", description: "Error events from REST callers and Sentry SDKs.");
    private readonly Batcher<ErrorReport, bool> _withOwnIds = CreateBatcher(database, wakeups, hasForeignIds: false);
    private readonly Batcher<ErrorReport, bool> _withForeignIds = CreateBatcher(database, wakeups, hasForeignIds: true);

    /// <param name="reports">What to store.</param>
    /// <param name="hasForeignIds">The sender chose the ids, and may repeat them.</param>
    /// <param name="work">Several reports commit with this. So does a single one, if the unit has other work.</param>
    public async Task StoreAsync(IReadOnlyList<ErrorReport> reports, bool hasForeignIds, UnitOfWork work)
    {
        if (reports.Count == 1 && !work.HasWork)
        {
            var batcher = hasForeignIds ? _withForeignIds : _withOwnIds;
            await batcher.AddAsync(reports[0]);
        }
        else if (reports.Count > 0)
        {
            await ErrorStore.Insert(reports, hasForeignIds).ExecuteAsync(work);
            work.WakeAfterCommit(WakeupTopics.Errors);
        }

        _received.Add(reports.Count);
    }

    private static Batcher<ErrorReport, bool> CreateBatcher(Database database, Wakeups wakeups, bool hasForeignIds) =>
        new(async reports =>
        {
            await ErrorStore.Insert(reports, hasForeignIds).ExecuteAsync(database.Shared);
            wakeups.Raise(WakeupTopics.Errors);

            // A batcher needs a result for each item. Nobody reads these.
            return new bool[reports.Count];
        });
}
