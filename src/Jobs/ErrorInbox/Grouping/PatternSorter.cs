namespace Tandem.Jobs;

/// <summary>Finds or creates the pattern of each event, and counts the event into it.</summary>
internal static class PatternSorter
{
    /// <summary>Returns the number of patterns that got events. The caller holds the grouping lock.</summary>
    public static async Task<int> SortAsync(UnitOfWork work, IEnumerable<FingerprintedEvent> events)
    {
        var groups = events
            .GroupBy(item => item.Fingerprint.Value)
            .Select(items => new EventGroup(items.First().Fingerprint, [.. items.Select(item => item.Event)]))
            .ToList();

        var stored = await GroupingStore.FindAsync(work, groups.SelectArray(group => group.Key));
        var patternIds = stored.Values.ToDictionary(row => row.Fingerprint, row => row.PatternId);

        var unmatched = groups.FindAll(group => !patternIds.ContainsKey(group.Key));
        if (unmatched.Count > 0)
        {
            unmatched = await MatchLearnedSlotsAsync(work, unmatched, patternIds);
            await CreatePatternsAsync(work, unmatched, patternIds);
        }

        var counted = groups.SelectMany(group => group.Events, (group, item) => (patternIds[group.Key], item));
        work.QueueStatement(GroupingStore.Count([.. counted]));
        work.QueueStatement(GroupingStore.MarkSpikes([.. patternIds.Values]));

        if (unmatched.Count > 0)
        {
            var newPatterns = unmatched.ConvertAll(group => (group.Fingerprint, patternIds[group.Key]));
            await SlotLearner.LearnAsync(work, newPatterns);
        }

        return patternIds.Values.Distinct().Count();
    }

    // A message belongs to a pattern if it differs only in a word that is known to vary. Returns the other groups.
    private static async Task<List<EventGroup>> MatchLearnedSlotsAsync(
        UnitOfWork work,
        List<EventGroup> groups,
        Dictionary<string, long> patternIds
    )
    {
        var slots = groups.SelectMany(group => group.Fingerprint.Slots).Select(slot => slot.Value);
        var stored = await GroupingStore.FindAsync(work, [.. slots]);

        var unmatched = new List<EventGroup>();
        foreach (var group in groups)
        {
            var rows = group.Fingerprint.Slots.Select(slot => stored.GetValueOrDefault(slot.Value));
            if (rows.FirstOrDefault(row => row?.IsLearned == true) is { } learned)
            {
                patternIds[group.Key] = learned.PatternId;
            }
            else
            {
                unmatched.Add(group);
            }
        }

        return unmatched;
    }

    private static async Task CreatePatternsAsync(
        UnitOfWork work,
        List<EventGroup> groups,
        Dictionary<string, long> patternIds
    )
    {
        var firstReports = groups.SelectArray(group => (group.Key, group.Events[0].Report));
        foreach (var (fingerprint, patternId) in await GroupingStore.CreateAsync(work, firstReports))
        {
            patternIds[fingerprint] = patternId;
        }
    }

    /// <summary>The events of a batch that have the same fingerprint.</summary>
    private sealed record EventGroup(Fingerprint Fingerprint, List<CountedEvent> Events)
    {
        public string Key => Fingerprint.Value;
    }
}
