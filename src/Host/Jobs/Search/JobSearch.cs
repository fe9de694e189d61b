namespace Tandem.Host;

/// <summary>Finds the jobs that meet criteria, within the queues that a caller may read.</summary>
internal sealed class JobSearch(Database database, JobAccess access, TimeProvider time)
{
    private const int JobsPerQuery = 500;

    private static readonly TimeSpan MaxSearchTime = TimeSpan.FromSeconds(2);

    public async Task<JobPage> ListAsync(JobCriteria criteria, Caller caller, PageRequest page)
    {
        var queues = caller.PatternsOf(Permissions.JobsRead);
        if (!criteria.HasContentFilter())
        {
            var rows = await JobStore.ListAsync(database, await ToFilterAsync(criteria), queues, page);
            return new JobPage([.. rows.Items.Select(row => access.Show(caller, row))], rows.Next);
        }

        var startedAt = time.GetTimestamp();
        var found = new List<JobInfo>();
        var foundSize = 0L;
        await foreach (var rows in ScanAsync(criteria, queues, page.Cursor))
        {
            foreach (var row in rows.Items)
            {
                var job = access.Show(caller, row);
                if (!criteria.MatchesContent(job))
                {
                    continue;
                }

                if (found.Count == page.Limit || foundSize >= page.MaxBytes)
                {
                    return new JobPage(found, PageRequest.EncodeCursor(found[^1].Id));
                }

                found.Add(job);
                foundSize += row.Arguments.Length + row.History.Length;
            }

            if (rows.Next is not null && time.GetElapsedTime(startedAt) > MaxSearchTime)
            {
                return new JobPage(found, rows.Next, StoppedEarly: true);
            }
        }

        return new JobPage(found, Next: null);
    }

    /// <summary>All the jobs of some queues that meet the part of the criteria that SQL can decide, newest first.</summary>
    public async IAsyncEnumerable<Page<JobRow>> ScanAsync(JobCriteria criteria, string[] queues, string? cursor = null)
    {
        var filter = await ToFilterAsync(criteria);
        do
        {
            var rows = await JobStore.ListAsync(database, filter, queues, new PageRequest(JobsPerQuery, cursor));
            yield return rows;
            cursor = rows.Next;
        } while (cursor is not null);
    }

    // The id of a merged pattern stands for the one that it was merged into.
    private async Task<JobFilter> ToFilterAsync(JobCriteria criteria)
    {
        var pattern = criteria.PatternId is { } id ? await PatternStore.FindAsync(database, id) : null;
        return criteria.ToFilter() with { PatternId = pattern?.Id ?? criteria.PatternId };
    }
}
