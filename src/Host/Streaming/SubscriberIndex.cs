namespace Tandem.Host;

/// <summary>Finds the subscribers of a name. Only the hub's loop uses it.</summary>
internal sealed class SubscriberIndex
{
    private readonly Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> _exact = [];
    private readonly Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> _patterns = [];
    private readonly Dictionary<string, int> _topicsByKind = [];

    public bool IsEmpty => _exact.Count + _patterns.Count == 0;

    public IEnumerable<string> Kinds => _topicsByKind.Where(kind => kind.Value > 0).Select(kind => kind.Key);

    public void Add(Subscriber subscriber)
    {
        foreach (var topic in subscriber.IsEnded ? [] : subscriber.Topics)
        {
            if (TableOf(topic).TryAdd((topic.Source, topic.Pattern), []))
            {
                _topicsByKind[topic.Source.Kind] = _topicsByKind.GetValueOrDefault(topic.Source.Kind) + 1;
            }

            TableOf(topic)[(topic.Source, topic.Pattern)].Add(subscriber);
        }
    }

    public void Remove(Subscriber subscriber)
    {
        foreach (var topic in subscriber.Topics)
        {
            if (
                TableOf(topic).TryGetValue((topic.Source, topic.Pattern), out var same)
                && same.Remove(subscriber)
                && same.Count == 0
            )
            {
                TableOf(topic).Remove((topic.Source, topic.Pattern));
                _topicsByKind[topic.Source.Kind]--;
            }
        }
    }

    public void EndAll()
    {
        foreach (var subscriber in _exact.Values.Concat(_patterns.Values).SelectMany(same => same).ToList())
        {
            subscriber.End();
            Remove(subscriber);
        }
    }

    public bool Wants(TopicSource source, string name) => Find(source, name).Any();

    public void Offer(Update update)
    {
        foreach (var same in Find(update.Source!, update.Value!.Name))
        {
            foreach (var subscriber in same)
            {
                subscriber.Offer(update);
            }
        }
    }

    private IEnumerable<HashSet<Subscriber>> Find(TopicSource source, string name)
    {
        if (_exact.TryGetValue((source, name), out var exact))
        {
            yield return exact;
        }

        foreach (var (topic, same) in _patterns)
        {
            if (topic.Source == source && Names.Matches(topic.Name, name))
            {
                yield return same;
            }
        }
    }

    private Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> TableOf(Topic topic) =>
        topic.IsExact ? _exact : _patterns;
}
