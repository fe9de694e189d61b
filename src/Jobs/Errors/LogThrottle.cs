namespace Tandem.Jobs;

/// <summary>Lets the same thing into the log only so many times in any minute.</summary>
internal sealed class LogThrottle(ErrorSettings settings, TimeProvider time)
{
    private const int MaxKeys = 5000;
    private const string OverflowKey = "";

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, Entry> _entries = [];
    private long _sweptAt = time.GetTimestamp();

    /// <summary>Whether the line may be logged now. If so, it is counted.</summary>
    /// <param name="key">What makes two lines the same.</param>
    /// <param name="heldBack">How many were refused since the last one that was admitted.</param>
    public bool TryAdmit(string key, out int heldBack)
    {
        lock (_entries)
        {
            var entry = EntryFor(key);
            ForgetOldAdmissions(entry);
            heldBack = entry.HeldBack;
            if (entry.Admitted.Count >= settings.LogsPerMinute)
            {
                entry.HeldBack++;
                return false;
            }

            entry.Admitted.Enqueue(time.GetTimestamp());
            entry.HeldBack = 0;
            return true;
        }
    }

    private Entry EntryFor(string key)
    {
        if (_entries.Count >= MaxKeys && time.GetElapsedTime(_sweptAt) >= Window)
        {
            RemoveIdleEntries();
        }

        // In a storm of distinct errors, the keys beyond the limit share one entry, which bounds memory and the log.
        if (_entries.Count >= MaxKeys && !_entries.ContainsKey(key))
        {
            key = OverflowKey;
        }

        if (!_entries.TryGetValue(key, out var entry))
        {
            entry = new Entry();
            _entries[key] = entry;
        }

        return entry;
    }

    private void RemoveIdleEntries()
    {
        _sweptAt = time.GetTimestamp();
        foreach (var (key, entry) in _entries.ToList())
        {
            ForgetOldAdmissions(entry);
            if (entry.Admitted.Count == 0)
            {
                _entries.Remove(key);
            }
        }
    }

    private void ForgetOldAdmissions(Entry entry)
    {
        while (entry.Admitted.TryPeek(out var oldest) && time.GetElapsedTime(oldest) >= Window)
        {
            entry.Admitted.Dequeue();
        }
    }

    private sealed class Entry
    {
        /// <summary>The timestamps of the lines that were let in, oldest first.</summary>
        public Queue<long> Admitted { get; } = new();

        public int HeldBack { get; set; }
    }
}
