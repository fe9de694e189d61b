namespace Tandem.Host;

/// <summary>An event, or the newest value of something, on its way to streams. All streams share one instance.</summary>
/// <param name="Name">Its name in the log.</param>
/// <param name="Version">A stream never sends a value after a newer one.</param>
/// <param name="Data">The frame's data, as one line of JSON.</param>
/// <param name="IsVisibleTo">Whether a caller may see it.</param>
internal record TopicValue(string Name, long Version, byte[] Data, Func<Caller, bool> IsVisibleTo)
{
    /// <summary>Tells apart two values of one version.</summary>
    public string? Stamp { get; init; }

    /// <summary>It is sent whatever came before it, and never stands in for another.</summary>
    public bool IsEvent { get; init; }

    /// <summary>The frame's data for one caller.</summary>
    public virtual byte[] DataFor(Caller caller) => Data;
}

/// <summary>One kind of topic: who may follow it, and where its values come from.</summary>
internal abstract class TopicSource(string kind, string? permission)
{
    public string Kind => kind;

    /// <summary>Refuses a caller who could never get anything from the topic, and returns it as the log names it.</summary>
    public virtual ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        Caller.Of(context).Require(permission ?? Permissions.Admin, topic.IsExact ? topic.Pattern : null);
        return new([topic]);
    }

    /// <summary>Whether some of its entries are events, for which no current value can make up.</summary>
    public virtual bool HasEvents => false;

    public virtual bool IsEvent(LogEntry entry) => HasEvents;

    /// <summary>For an entry that is an event, and so holds all there is to it.</summary>
    public virtual TopicValue EventIn(LogEntry entry) => new(entry.Name, entry.Position, Json(LoggedEvent.From(entry)), caller => caller.Has(Permissions.EventsRead, entry.Name)) { IsEvent = true };

    /// <summary>The names of the entries that can concern a topic.</summary>
    public virtual string EntriesOf(Topic topic) => topic.Pattern;

    /// <summary>The things that an entry is about.</summary>
    public virtual string[] NamesIn(LogEntry entry) => [entry.Name];

    /// <summary>For a kind whose values can be large.</summary>
    public virtual Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) => Task.FromResult<List<(string, int)>>([]);

    /// <summary>The newest values. What does not exist is left out.</summary>
    public abstract Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names);

    protected static byte[] Json<T>(T value) => System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(value, TandemJson.Options);
}

internal sealed class EventTopics() : TopicSource(LogKinds.Event, Permissions.EventsRead)
{
    public override bool HasEvents => true;
    public override Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) => Task.FromResult<IEnumerable<TopicValue>>([]);
}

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
        public override byte[] DataFor(Caller caller) => JobAccess.MaySeeEvent(caller, EventName) ? Data : Json(JobAccess.WithoutEventData(Job));
    }
}
