namespace Tandem.Host;

/// <summary>The stream topics <c>event:name</c>. Events have no current value, so there is nothing to load.</summary>
internal sealed class EventTopics() : TopicSource(LogKinds.Event, Permissions.EventsRead)
{
    public override bool HasEvents => true;

    public override Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) =>
        Task.FromResult<IEnumerable<TopicValue>>([]);
}
