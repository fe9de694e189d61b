namespace Tandem.Jobs;

/// <summary>Finds or creates the pattern of each event, and counts the event into it.</summary>
internal static class PatternSorter
{
    /// <summary>Returns the number of patterns that got events. The caller holds the grouping lock.</summary>
    public static async Task<int> SortAsync(
        UnitOfWork work,
        IEnumerable<FingerprintedEvent> events,
        AlertSettings alerts
    )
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
            unmatched = await MatchRelatedAsync(work, unmatched, patternIds);
            await CreatePatternsAsync(work, unmatched, patternIds);
        }

        var counted = groups.SelectMany(group => group.Events, (group, item) => (patternIds[group.Key], item));
        work.QueueStatement(GroupingStore.Count([.. counted], alerts.MinimumSeverity));
        work.QueueStatement(AlertStore.MarkGrowth([.. patternIds.Values], alerts.MinimumSeverity, alerts.FloodEvents));

        if (unmatched.Count > 0)
        {
            var newPatterns = unmatched.ConvertAll(group => (group.Fingerprint, patternIds[group.Key]));
            await SlotLearner.LearnAsync(work, newPatterns);
        }

        return patternIds.Values.Distinct().Count();
    }

    // Gives groups the patterns that are stored under a related fingerprint. Returns the other groups.
    private static async Task<List<EventGroup>> MatchRelatedAsync(
        UnitOfWork work,
        List<EventGroup> groups,
        Dictionary<string, long> patternIds
    )
    {
        var related = groups.SelectMany(group => RelativesOf(group.Fingerprint)).Select(relative => relative.Value);
        var stored = await GroupingStore.FindAsync(work, [.. related]);

        var unmatched = new List<EventGroup>();
        foreach (var group in groups)
        {
            var matches = RelativesOf(group.Fingerprint)
                .Where(relative => stored.TryGetValue(relative.Value, out var row) && relative.Accepts(row))
                .Select(relative => (long?)stored[relative.Value].PatternId);
            if (matches.FirstOrDefault() is { } patternId)
            {
                patternIds[group.Key] = patternId;
            }
            else
            {
                unmatched.Add(group);
            }
        }

        return unmatched;
    }

    private static IEnumerable<Relative> RelativesOf(Fingerprint fingerprint)
    {
        // A pattern of 0.1.0 goes on getting the events that it would have got then, and so keeps its status.
        if (fingerprint.Legacy is { } legacy)
        {
            yield return new Relative(legacy.Value, row => row.IsLegacy);
            foreach (var slot in legacy.Slots)
            {
                yield return new Relative(slot.Value, row => row.IsLegacy && row.IsLearned);
            }
        }

        // A message also belongs to a pattern if it differs only in a word that is known to vary.
        foreach (var slot in fingerprint.Slots)
        {
            yield return new Relative(slot.Value, row => row.IsLearned);
        }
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

    /// <summary>Another fingerprint, and what its stored row must be like to stand for this one.</summary>
    private sealed record Relative(string Value, Func<FingerprintRow, bool> Accepts);

    /// <summary>The events of a batch that have the same fingerprint.</summary>
    private sealed record EventGroup(Fingerprint Fingerprint, List<CountedEvent> Events)
    {
        public string Key => Fingerprint.Value;
    }
}
