namespace Tandem.Host;

/// <summary>Finds the subscribers of a name. It is not thread-safe: only the hub's loop uses it.</summary>
internal sealed class SubscriberIndex
{
    private readonly Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> _byName = [];
    private readonly Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> _byPattern = [];
    private readonly Dictionary<string, int> _topicCountByKind = [];

    public bool IsEmpty => _byName.Count == 0 && _byPattern.Count == 0;

    /// <summary>The kinds of topic that have subscribers.</summary>
    public IEnumerable<string> Kinds => _topicCountByKind.Where(entry => entry.Value > 0).Select(entry => entry.Key);

    public void Add(Subscriber subscriber)
    {
        // Its removal may have been processed already, and then nothing would take it out again.
        if (subscriber.IsEnded)
        {
            return;
        }

        foreach (var topic in subscriber.Topics)
        {
            var table = TableOf(topic);
            var key = (topic.Source, topic.Pattern);
            if (!table.TryGetValue(key, out var subscribers))
            {
                subscribers = [];
                table[key] = subscribers;
                _topicCountByKind[topic.Source.Kind] = _topicCountByKind.GetValueOrDefault(topic.Source.Kind) + 1;
            }

            subscribers.Add(subscriber);
        }
    }

    public void Remove(Subscriber subscriber)
    {
        foreach (var topic in subscriber.Topics)
        {
            var table = TableOf(topic);
            var key = (topic.Source, topic.Pattern);
            if (!table.TryGetValue(key, out var subscribers))
            {
                continue;
            }

            subscribers.Remove(subscriber);
            if (subscribers.Count == 0)
            {
                table.Remove(key);
                _topicCountByKind[topic.Source.Kind]--;
            }
        }
    }

    public void EndAll()
    {
        var all = _byName.Values.Concat(_byPattern.Values).SelectMany(subscribers => subscribers).ToList();
        foreach (var subscriber in all)
        {
            subscriber.End();
            Remove(subscriber);
        }
    }

    public bool HasSubscribers(TopicSource source, string name) => Find(source, name).Any();

    public void Offer(Update update)
    {
        foreach (var subscribers in Find(update.Source!, update.Value!.Name))
        {
            foreach (var subscriber in subscribers)
            {
                subscriber.Offer(update);
            }
        }
    }

    /// <summary>The subscribers of each topic that matches. One subscriber can be in several of the sets.</summary>
    private IEnumerable<HashSet<Subscriber>> Find(TopicSource source, string name)
    {
        if (_byName.TryGetValue((source, name), out var exactSubscribers))
        {
            yield return exactSubscribers;
        }

        foreach (var (topic, subscribers) in _byPattern)
        {
            if (topic.Source == source && Names.Matches(topic.Name, name))
            {
                yield return subscribers;
            }
        }
    }

    private Dictionary<(TopicSource Source, string Name), HashSet<Subscriber>> TableOf(Topic topic) =>
        topic.IsExact ? _byName : _byPattern;
}
