namespace Tandem.Host;

internal sealed class EventTopics() : TopicSource(LogKinds.Event, Permissions.EventsRead)
{
    public override bool HasEvents => true;

    public override Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names) =>
        Task.FromResult<IEnumerable<TopicValue>>([]);
}
