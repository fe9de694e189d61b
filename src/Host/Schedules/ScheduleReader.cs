namespace Tandem.Host;

/// <summary>Reads the committed schedules, for the routes.</summary>
internal sealed class ScheduleReader(Database database)
{
    public Task<Page<ScheduleRow>> ListAsync(string[] readableQueues, PageRequest page) =>
        ScheduleStore.ListAsync(database, id: null, readableQueues, page);

    public async Task<ScheduleRow> RequireAsync(string id) =>
        await ScheduleStore.FindAsync(database, id) ?? throw TandemException.NotFound("schedule", id);

    /// <summary>The time by the database's clock.</summary>
    public Task<DateTime> NowAsync() => ScheduleStore.NowAsync(database);
}
