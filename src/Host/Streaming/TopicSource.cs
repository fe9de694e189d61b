using System.Text.Json;

namespace Tandem.Host;

/// <summary>One kind of topic: who may follow it, and where its values come from.</summary>
internal abstract class TopicSource(string kind, string? permission)
{
    /// <summary>One of <see cref="LogKinds"/>.</summary>
    public string Kind => kind;

    /// <summary>Whether a topic can follow a part of a value, and log entries say which parts have changed.</summary>
    public virtual bool HasPaths => false;

    /// <summary>
    /// Whether some of its log entries are events. If a stream misses one, no current value can make up for it.
    /// </summary>
    public virtual bool HasEvents => false;

    /// <summary>
    /// Refuses a caller who could never get anything from the topic. Returns the topics to follow for it, under the
    /// names that the log uses.
    /// </summary>
    public virtual ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        Caller.Of(context).Require(permission ?? Permissions.Admin, topic.IsExact ? topic.Pattern : null);
        return ValueTask.FromResult<Topic[]>([topic]);
    }

    public virtual bool IsEvent(LogEntry entry) => HasEvents;

    /// <summary>
    /// What streams get for an entry that is an event. The entry holds all of it, so nothing is loaded.
    /// </summary>
    public virtual TopicValue ToEventValue(LogEntry entry)
    {
        var data = ToJsonBytes(LoggedEvent.From(entry));
        return new TopicValue(entry.Name, entry.Position, data, caller =>
            caller.Has(Permissions.EventsRead, entry.Name)
        )
        {
            IsEvent = true,
        };
    }

    /// <summary>A pattern for the names of the log entries that can concern a topic.</summary>
    public virtual string EntryPatternOf(Topic topic) => topic.Pattern;

    /// <summary>The names of the things that an entry is about.</summary>
    public virtual string[] NamesIn(LogEntry entry) => [entry.Name];

    /// <summary>
    /// The sizes of the values. Override this if they can be large, so that not too many are loaded at once.
    /// </summary>
    public virtual Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        Task.FromResult<List<(string, int)>>([]);

    /// <summary>The newest values. What does not exist is left out.</summary>
    public abstract Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names);

    protected static byte[] ToJsonBytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, TandemJson.Options);
}
