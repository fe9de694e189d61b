namespace Tandem.Host;

/// <summary>One kind of topic: who may follow it, and where its values come from.</summary>
internal abstract class TopicSource(string kind, string? permission)
{
    public string Kind => kind;

    /// <summary>Whether a topic can follow a part of a value, and log entries say which parts have changed.</summary>
    public virtual bool HasPaths => false;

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
    public virtual TopicValue EventIn(LogEntry entry) =>
        new(entry.Name, entry.Position, Json(LoggedEvent.From(entry)), caller =>
            caller.Has(Permissions.EventsRead, entry.Name)
        )
        {
            IsEvent = true,
        };

    /// <summary>The names of the entries that can concern a topic.</summary>
    public virtual string EntriesOf(Topic topic) => topic.Pattern;

    /// <summary>The things that an entry is about.</summary>
    public virtual string[] NamesIn(LogEntry entry) => [entry.Name];

    /// <summary>For a kind whose values can be large.</summary>
    public virtual Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        Task.FromResult<List<(string, int)>>([]);

    /// <summary>The newest values. What does not exist is left out.</summary>
    public abstract Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names);

    protected static byte[] Json<T>(T value) =>
        System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(value, TandemJson.Options);
}
