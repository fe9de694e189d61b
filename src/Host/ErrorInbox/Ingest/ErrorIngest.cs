using System.Diagnostics.Metrics;

namespace Tandem.Host;

/// <summary>Stores reports from outside. Concurrent requests share a commit, and each waits for it.</summary>
internal sealed class ErrorIngest(Database database, Wakeups wakeups, IMeterFactory meters)
{
    private readonly Counter<long> _received = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.errors.ingested", description: "Error events from REST callers and Sentry SDKs.");
    private readonly Batcher<ErrorReport, bool> _own = Writer(database, wakeups, hasForeignIds: false);
    private readonly Batcher<ErrorReport, bool> _foreign = Writer(database, wakeups, hasForeignIds: true);

    public async Task StoreAsync(IReadOnlyList<ErrorReport> reports, bool hasForeignIds, UnitOfWork work)
    {
        if (reports is [var only] && !work.HasWork)
        {
            await (hasForeignIds ? _foreign : _own).AddAsync(only);
        }
        else if (reports.Count > 0)
        {
            await ErrorStore.Insert(reports, hasForeignIds).ExecuteAsync(work);
            work.WakeAfterCommit(WakeupTopics.Errors);
        }

        _received.Add(reports.Count);
    }

    private static Batcher<ErrorReport, bool> Writer(Database database, Wakeups wakeups, bool hasForeignIds) =>
        new(async reports =>
        {
            await ErrorStore.Insert(reports, hasForeignIds).ExecuteAsync(database.Shared);
            wakeups.Raise(WakeupTopics.Errors);
            return new bool[reports.Count];
        });
}
