namespace Tandem.Jobs;

/// <summary>
/// Merges patterns whose messages differ only in one word, once enough different words have been seen in that
/// <see cref="Slot"/>. Later messages with yet another word there go straight to the merged pattern.
/// </summary>
internal static class SlotLearner
{
    // A number or an id in a slot is better evidence than one more word, so its pattern counts as three.
    private const int ExtraEvidenceOfMaskedValue = 2;

    // For a slot that is reached from a new pattern with a masked value in it, and so has no word to judge by.
    private const int RequiredEvidenceBesideMaskedValue = 5;

    /// <summary>
    /// Records the slots of new patterns, and merges what they reveal. The caller holds the grouping lock.
    /// </summary>
    public static async Task LearnAsync(UnitOfWork work, List<(Fingerprint Fingerprint, long Id)> newPatterns)
    {
        QueueSlots(work, newPatterns);

        var requiredEvidence = RequiredEvidenceBySlot(newPatterns.ConvertAll(pattern => pattern.Fingerprint));
        var allMatches = await GroupingStore.FindSlotMatchesAsync(work, [.. requiredEvidence.Keys]);
        var matchesBySlot = allMatches.GroupBy(match => match.Slot).OrderByDescending(matches => matches.Count());

        var mergedInto = new Dictionary<long, long>();
        foreach (var matchesAsRead in matchesBySlot)
        {
            // The merge for an earlier slot may have deleted some of these patterns.
            var slot = matchesAsRead.Key;
            var matches = matchesAsRead
                .Select(match => match with { PatternId = FollowMerges(match.PatternId, mergedInto) })
                .ToList();
            if (!HasEnoughEvidence(matches, requiredEvidence[slot]))
            {
                continue;
            }

            // The oldest pattern takes in the others.
            var patternIds = matches.Select(match => match.PatternId).Distinct().Order().ToArray();
            var target = patternIds[0];
            var sources = patternIds[1..];
            await GroupingStore.MergeAsync(work, target, sources);
            foreach (var source in sources)
            {
                mergedInto[source] = target;
            }

            work.QueueStatement(GroupingStore.LearnSlot(slot, target));
        }
    }

    private static void QueueSlots(UnitOfWork work, List<(Fingerprint Fingerprint, long Id)> newPatterns)
    {
        var rows = newPatterns
            .SelectMany(pattern => pattern.Fingerprint.Slots, (pattern, slot) => (PatternId: pattern.Id, Slot: slot))
            .ToList();
        work.QueueStatement(
            GroupingStore.AddSlots(
                slots: rows.SelectArray(row => row.Slot.Value),
                patternIds: rows.SelectArray(row => row.PatternId),
                isEvidence: rows.SelectArray(row => row.Slot.RequiredEvidence > 0)
            )
        );
    }

    // The slots for which the new patterns are evidence.
    private static Dictionary<string, int> RequiredEvidenceBySlot(List<Fingerprint> fingerprints)
    {
        var requiredEvidence = new Dictionary<string, int>();
        foreach (var slot in fingerprints.SelectMany(fingerprint => fingerprint.Slots))
        {
            if (slot.RequiredEvidence > 0)
            {
                requiredEvidence.TryAdd(slot.Value, slot.RequiredEvidence);
            }
        }

        // The fingerprint of a message with a masked value is also the slot of older ones that have a word there.
        foreach (var fingerprint in fingerprints)
        {
            requiredEvidence.TryAdd(fingerprint.Value, RequiredEvidenceBesideMaskedValue);
        }

        return requiredEvidence;
    }

    private static bool HasEnoughEvidence(List<SlotMatch> matches, int required)
    {
        var patterns = matches.Where(match => match.IsEvidence).DistinctBy(match => match.PatternId).Count();
        var extra = matches.Exists(match => match.IsMasked) ? ExtraEvidenceOfMaskedValue : 0;
        return patterns > 1 && patterns + extra >= required;
    }

    private static long FollowMerges(long patternId, Dictionary<long, long> mergedInto)
    {
        while (mergedInto.TryGetValue(patternId, out var target))
        {
            patternId = target;
        }

        return patternId;
    }
}
