namespace Tandem.Host;

/// <summary>Finds the jobs that a sweep would change, for its dry run and for the sweep itself.</summary>
internal sealed class SweepMatcher(JobSearch search, JobAccess access)
{
    /// <summary>The ids of the matches that the action applies to, and that the caller may control.</summary>
    public async Task<List<long>> FindAsync(Sweep sweep, CancellationToken cancellationToken)
    {
        var caller = sweep.ToCaller();
        var ids = new List<long>();
        await foreach (var rows in search.ScanAsync(sweep.Filter, caller.PatternsOf(Permissions.JobsWrite)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            ids.AddRange(rows.Items.Where(Matches).Select(row => row.Id));
        }

        return ids;

        bool Matches(JobRow row) =>
            sweep.AppliesTo(JobStates.From(row.State))
            && access.MayControl(caller, row.Subject)
            && (!sweep.Filter.HasContentFilter() || MatchesContent(row));

        bool MatchesContent(JobRow row) =>
            caller.Has(Permissions.JobsRead, row.Queue) && sweep.Filter.MatchesContent(access.Show(caller, row));
    }
}
