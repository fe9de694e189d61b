namespace Tandem.Host;

/// <summary>
/// Turns a page of the log into updates: every event, and for each changed thing its newest value, once.
/// </summary>
internal sealed class LogUpdates(IEnumerable<TopicSource> sources)
{
    // Values are loaded in batches, so that a page of large ones is not in memory all at once.
    private const int MaxBatchSize = 200;
    private const int MaxBatchBytes = 1 << 20;

    // Up to this many values of a kind are loaded without first asking for their sizes, which costs a round trip.
    private const int MaxUnmeasuredValues = 4;

    // Beyond this, the whole value counts as changed.
    private const int MaxChangedPaths = 1000;

    public TopicSource[] Sources { get; } = [.. sources];

    public async IAsyncEnumerable<Update> LoadAsync(
        ISqlSession session,
        LogPage page,
        Func<TopicSource, string, bool> isWanted
    )
    {
        var changes = GatherChanges(page, isWanted);
        var next = 0;
        while (next < changes.Count)
        {
            var candidates = changes.GetRange(next, Math.Min(MaxBatchSize, changes.Count - next));
            var batch = await TakeWhatFitsAsync(session, candidates);
            var values = await LoadValuesAsync(session, batch);
            foreach (var change in batch)
            {
                next++;
                var value = change.IsEvent
                    ? change.Source.ToEventValue(change.Entry)
                    : values.GetValueOrDefault((change.Source, change.Name));
                if (value is null)
                {
                    continue;
                }

                var through = next < changes.Count ? changes[next].Entry.Position - 1 : page.Through;
                yield return new Update(change.Source, value, change.Entry.Position, through, change.Paths);
            }
        }
    }

    // A value that changed several times is listed at its first change, so that it comes before the events that
    // followed that change.
    private List<Change> GatherChanges(LogPage page, Func<TopicSource, string, bool> isWanted)
    {
        var changes = new List<Change>();
        var valueChanges = new Dictionary<(TopicSource, string), Change>();
        foreach (var entry in page.Entries)
        {
            var source = Array.Find(Sources, candidate => candidate.Kind == entry.Kind);
            if (source is null)
            {
                continue;
            }

            var isEvent = source.IsEvent(entry);
            foreach (var name in source.NamesIn(entry).Where(name => isWanted(source, name)))
            {
                if (isEvent || !valueChanges.TryGetValue((source, name), out var change))
                {
                    change = new Change(source, name, entry);
                    changes.Add(change);
                    if (!isEvent)
                    {
                        valueChanges.Add((source, name), change);
                    }
                }

                change.AddPathsOf(entry);
            }
        }

        return changes;
    }

    /// <summary>The first changes whose values fit into one batch. That is always at least one.</summary>
    private static async ValueTask<List<Change>> TakeWhatFitsAsync(ISqlSession session, List<Change> candidates)
    {
        var sizes = new Dictionary<(TopicSource, string), int>();
        foreach (var names in NamesBySource(candidates).Where(names => names.Count() > MaxUnmeasuredValues))
        {
            var source = names.Key;
            foreach (var (name, size) in await source.SizesAsync(session, [.. names]))
            {
                sizes[(source, name)] = size;
            }
        }

        var batch = new List<Change>();
        var bytes = 0L;
        foreach (var change in candidates)
        {
            bytes += sizes.GetValueOrDefault((change.Source, change.Name));
            if (bytes > MaxBatchBytes && batch.Count > 0)
            {
                break;
            }

            batch.Add(change);
        }

        return batch;
    }

    private static async ValueTask<Dictionary<(TopicSource, string), TopicValue>> LoadValuesAsync(
        ISqlSession session,
        List<Change> batch
    )
    {
        var values = new Dictionary<(TopicSource, string), TopicValue>();
        foreach (var names in NamesBySource(batch.Where(change => !change.IsEvent)))
        {
            var source = names.Key;
            foreach (var value in await source.LoadAsync(session, [.. names]))
            {
                values[(source, value.Name)] = value;
            }
        }

        return values;
    }

    private static IEnumerable<IGrouping<TopicSource, string>> NamesBySource(IEnumerable<Change> changes) =>
        changes.GroupBy(change => change.Source, change => change.Name);

    /// <summary>An event, or all of a page's changes of one value. The entry is the first of them.</summary>
    private sealed record Change(TopicSource Source, string Name, LogEntry Entry)
    {
        public bool IsEvent => Source.IsEvent(Entry);

        /// <summary>The paths that changed, or null for everything.</summary>
        public List<DocumentPath>? Paths { get; private set; } = [];

        public void AddPathsOf(LogEntry entry)
        {
            if (!Source.HasPaths || entry.Data is null || Paths is null || Paths.Count >= MaxChangedPaths)
            {
                Paths = null;
                return;
            }

            Paths.AddRange(TandemJson.Read<string[]>(entry.Data).Select(DocumentPath.Parse));
        }
    }
}
