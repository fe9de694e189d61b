namespace Tandem.Host;

internal sealed class JobTopics(JobAccess access) : TopicSource(LogKinds.Job, Permissions.JobsRead)
{
    // The permission is narrowed by queue, which only the job itself tells.
    public override ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        Caller.Of(context).Require(Permissions.JobsRead);
        return new([topic]);
    }

    public override string EntriesOf(Topic topic) => "";

    public override string[] NamesIn(LogEntry entry) => entry.Data!.Split(',');

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) =>
        from found in await JobStore.FindAllAsync(session, [.. names.Select(Numbers.ParseId).OfType<long>()])
        select new JobValue(JobHistory.DescribeMasked(found.Job), access.EventNameOf(found.Job.Subject), found.Version)
        {
            Stamp = $"{found.Job.History.Length} {found.Job.Progress}",
        };

    private sealed record JobValue(JobInfo Job, string? EventName, long Version)
        : TopicValue(Numbers.Text(Job.Id), Version, Json(Job), caller => caller.Has(Permissions.JobsRead, Job.Queue))
    {
        public override byte[] DataFor(Caller caller) =>
            JobAccess.MaySeeEvent(caller, EventName) ? Data : Json(JobAccess.WithoutEventData(Job));
    }
}
