namespace Tandem.Host;

/// <summary>Turns a page of the log into updates: every event, and for each changed thing its newest value, once.</summary>
internal sealed class LogUpdates(IEnumerable<TopicSource> sources)
{
    private const int Portion = 200;
    private const int PortionBytes = 1 << 20;
    private const int FewEnough = 4;

    public TopicSource[] Sources { get; } = [.. sources];

    public async IAsyncEnumerable<Update> LoadAsync(
        ISqlSession session,
        LogPage page,
        Func<TopicSource, string, bool> isWanted
    )
    {
        var changes = Gather(page, isWanted);
        for (var first = 0; first < changes.Count; )
        {
            var portion = await CutAsync(session, changes.GetRange(first, Math.Min(Portion, changes.Count - first)));
            var values = new Dictionary<(TopicSource, string), TopicValue>();
            foreach (
                var same in portion
                    .Where(change => !change.IsEvent)
                    .GroupBy(change => change.Source, change => change.Name)
            )
            {
                foreach (var value in await same.Key.LoadAsync(session, [.. same]))
                {
                    values[(same.Key, value.Name)] = value;
                }
            }

            foreach (var (index, change) in portion.Index())
            {
                if (
                    (
                        change.IsEvent
                            ? change.Source.EventIn(change.Entry)
                            : values.GetValueOrDefault((change.Source, change.Name))
                    ) is
                    { } value
                )
                {
                    yield return new(
                        change.Source,
                        value,
                        change.Entry.Position,
                        changes.ElementAtOrDefault(first + index + 1)?.Entry.Position - 1 ?? page.Through,
                        change.Paths
                    );
                }
            }

            first += portion.Count;
        }
    }

    private static async ValueTask<List<Change>> CutAsync(ISqlSession session, List<Change> portion)
    {
        var sizes = new Dictionary<(TopicSource, string), int>();
        foreach (
            var same in portion
                .GroupBy(change => change.Source, change => change.Name)
                .Where(same => same.Count() > FewEnough)
        )
        {
            (await same.Key.SizesAsync(session, [.. same])).ForEach(value =>
                sizes[(same.Key, value.Name)] = value.Bytes
            );
        }

        var bytes = 0L;
        return
        [
            .. portion.TakeWhile(
                (change, index) =>
                    (bytes += sizes.GetValueOrDefault((change.Source, change.Name))) <= PortionBytes || index == 0
            ),
        ];
    }

    // A value stands at its first change, so that it comes before the events that followed that change.
    private List<Change> Gather(LogPage page, Func<TopicSource, string, bool> isWanted)
    {
        var changes = new List<Change>();
        var known = new Dictionary<(TopicSource, string), Change>();
        foreach (var entry in page.Entries)
        {
            var source = Array.Find(Sources, candidate => candidate.Kind == entry.Kind);
            foreach (var name in source?.NamesIn(entry).Where(name => isWanted(source, name)) ?? [])
            {
                var change = source!.IsEvent(entry) ? null : known.GetValueOrDefault((source, name));
                if (change is null)
                {
                    changes.Add(change = new(source, name, entry));
                    _ = change.IsEvent || known.TryAdd((source, name), change);
                }

                change.Paths =
                    source.HasPaths && entry.Data is not null && change.Paths?.Count < 1000 ? change.Paths : null;
                change.Paths?.AddRange(TandemJson.Read<string[]>(entry.Data!).Select(DocumentPath.Parse));
            }
        }

        return changes;
    }

    private sealed record Change(TopicSource Source, string Name, LogEntry Entry)
    {
        public bool IsEvent => Source.IsEvent(Entry);

        public List<DocumentPath>? Paths { get; set; } = [];
    }
}
