namespace Tandem.Host;

/// <summary>Lets streams follow jobs. A topic's name is a job's id.</summary>
internal sealed class JobTopics(JobAccess access) : TopicSource(LogKinds.Job, Permissions.JobsRead)
{
    // The permission is narrowed by queue, which the id does not tell. So each JobValue checks its job's queue.
    public override ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        Caller.Of(context).Require(Permissions.JobsRead);
        return ValueTask.FromResult<Topic[]>([topic]);
    }

    // A job's log entries have no name. One stands for many jobs, and lists their ids in its data.
    public override string EntryPatternOf(Topic topic) => "";

    public override string[] NamesIn(LogEntry entry) => entry.Data!.Split(',');

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names)
    {
        var ids = names.Select(Numbers.ParseId).OfType<long>().ToArray();
        var jobs = await JobStore.FindWithVersionsAsync(session, ids);
        return jobs.Select(found => ToValue(found.Job, found.Version));
    }

    private JobValue ToValue(JobRow row, long version) =>
        new(JobHistory.DescribeMasked(row), access.EventNameOf(row.Subject), version)
        {
            // Changes with each new state and each report of progress. The version does not rise with progress.
            Stamp = $"{row.History.Length} {row.Progress}",
        };

    private sealed record JobValue(JobInfo Job, string? EventName, long Version)
        : TopicValue(Numbers.Format(Job.Id), Version, ToJsonBytes(Job), caller =>
            caller.Has(Permissions.JobsRead, Job.Queue)
        )
    {
        public override byte[] DataFor(Caller caller) =>
            JobAccess.MaySeeEvent(caller, EventName) ? Data : ToJsonBytes(JobAccess.WithMaskedEventData(Job));
    }
}
