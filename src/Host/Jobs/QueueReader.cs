namespace Tandem.Host;

/// <summary>Reads queues for the routes.</summary>
internal sealed class QueueReader(Database database)
{
    /// <summary>A page of the queues that the caller may read, by name.</summary>
    public async Task<Page<QueueStatus>> ListAsync(Caller caller, PageRequest page)
    {
        var allNames = await QueueStore.ListNamesAsync(database);
        var readableNames = allNames.Where(name => caller.Has(Permissions.JobsRead, name));
        var names = page.PageOf(readableNames, name => name);

        var queues = await ReadAsync(database, [.. names.Items]);
        return new Page<QueueStatus>(queues, names.Next);
    }

    /// <param name="name">A queue that does not exist yet has the default settings and no jobs.</param>
    /// <param name="work">Pass it to see the changes that it has not committed yet.</param>
    public async Task<QueueStatus> GetAsync(string name, UnitOfWork? work = null)
    {
        var session = work ?? (ISqlSession)database;
        var queues = await ReadAsync(session, [name]);
        return queues[0];
    }

    private static async Task<List<QueueStatus>> ReadAsync(ISqlSession session, string[] names)
    {
        var counts = await QueueStore.CountJobsAsync(session, names);
        var countsByQueue = counts.ToLookup(count => count.Queue);

        var settings = await QueueStore.ListSettingsAsync(session, names);
        return settings.ConvertAll(row => new QueueStatus(row, JobStates.TotalByState(countsByQueue[row.Name])));
    }
}
