namespace Tandem.Jobs;

/// <summary>Counts events into their patterns, and merges patterns that turn out to differ only in a bare word that varies.</summary>
internal static class PatternSorter
{
    // A number or an id in the same place is better evidence than one more word.
    private const int WeightOfMasked = 3;

    /// <summary>Returns the number of patterns that got events.</summary>
    public static async Task<int> SortAsync(
        UnitOfWork work,
        IEnumerable<(Fingerprint Print, CountedEvent Event)> events
    )
    {
        var groups = events
            .GroupBy(one => one.Print.Value)
            .Select(same => (same.First().Print, Events: same.Select(one => one.Event).ToList()))
            .ToList();
        var ids = (await GroupingStore.FindAsync(work, groups.SelectArray(group => group.Print.Value))).ToDictionary(
            known => known.Key,
            known => known.Value.PatternId
        );
        var unknown = groups.FindAll(group => !ids.ContainsKey(group.Print.Value));
        if (unknown.Count > 0)
        {
            var slots = await GroupingStore.FindAsync(
                work,
                [.. unknown.SelectMany(group => group.Print.Slots, (_, slot) => slot.Value)]
            );
            unknown.RemoveAll(group =>
                group
                    .Print.Slots.Select(slot => slots.GetValueOrDefault(slot.Value))
                    .FirstOrDefault(slot => slot.IsLearned)
                    is (var id, true)
                && ids.TryAdd(group.Print.Value, id)
            );
            foreach (
                var (print, id) in await GroupingStore.CreateAsync(
                    work,
                    unknown.SelectArray(group => (group.Print.Value, group.Events[0].Report))
                )
            )
            {
                ids[print] = id;
            }
        }

        work.Queue(
            GroupingStore.Count([
                .. groups.SelectMany(group => group.Events, (group, one) => (ids[group.Print.Value], one)),
            ])
        );
        work.Queue(GroupingStore.NoteSpikes([.. ids.Values]));
        await (
            unknown.Count > 0
                ? LearnAsync(work, unknown.ConvertAll(group => (group.Print, ids[group.Print.Value])))
                : Task.CompletedTask
        );
        return ids.Values.Distinct().Count();
    }

    private static async Task LearnAsync(UnitOfWork work, List<(Fingerprint Print, long Id)> made)
    {
        var slots = made.SelectMany(one => one.Print.Slots, (one, slot) => (slot.Value, slot.Evidence, one.Id))
            .ToList();
        work.Queue(
            GroupingStore.AddSlots(
                slots.SelectArray(slot => slot.Value),
                slots.SelectArray(slot => slot.Id),
                slots.SelectArray(slot => slot.Evidence > 0)
            )
        );

        // A new pattern with a masked value may be what older ones with a word there have been waiting for.
        var needed = slots
            .Where(slot => slot.Evidence > 0)
            .Select(slot => (slot.Value, slot.Evidence))
            .Concat(made.Select(one => (one.Print.Value, Evidence: 5)))
            .DistinctBy(slot => slot.Value)
            .ToDictionary();
        var mergedInto = new Dictionary<long, long>();
        foreach (
            var sharers in (await GroupingStore.SharersAsync(work, [.. needed.Keys]))
                .GroupBy(sharer => sharer.Slot)
                .OrderByDescending(same => same.Count())
        )
        {
            var patterns = sharers.Select(sharer => Current(sharer.PatternId)).Distinct().Order().ToList();
            var witnesses = sharers
                .Where(sharer => sharer.Testifies)
                .DistinctBy(sharer => Current(sharer.PatternId))
                .Count();
            if (
                witnesses > 1
                && witnesses + (sharers.Any(sharer => sharer.IsMasked) ? WeightOfMasked - 1 : 0) >= needed[sharers.Key]
            )
            {
                await GroupingStore.MergeAsync(work, patterns[0], [.. patterns.Skip(1)]);
                patterns[1..].ForEach(source => mergedInto[source] = patterns[0]);
                work.Queue(GroupingStore.Learn(sharers.Key, patterns[0]));
            }
        }

        long Current(long id) => mergedInto.TryGetValue(id, out var target) ? Current(target) : id;
    }
}
