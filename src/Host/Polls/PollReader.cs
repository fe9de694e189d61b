namespace Tandem.Host;

/// <summary>Reads the committed definitions and statuses of polls, for the routes.</summary>
internal sealed class PollReader(Database database)
{
    public Task<Page<PollRow>> ListAsync(string[] patterns, PageRequest page, string? viewer) =>
        PollStore.ListAsync(database, patterns, page, viewer);

    public Task<PollRow> RequireAsync(string id) => PollClient.RequireAsync(database, id);

    /// <summary>Null if the poll has no owner, or does not exist.</summary>
    public async Task<string?> FindOwnerAsync(string id)
    {
        var row = await PollStore.FindAsync(database, id);
        return row?.Owner;
    }
}
