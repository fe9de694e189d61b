namespace Tandem.Data;

/// <summary>A document that a transaction has locked, with the versions that it has added and not yet sent.</summary>
internal sealed class LockedState
{
    // Long enough to undo a delete, after which a deleted document leaves only its last version number.
    private static readonly TimeSpan HistoryAfterDelete = TimeSpan.FromDays(30);

    private readonly bool _hasExpired;

    public LockedState(string key, long version, string? value, long historyFrom, bool hasExpired)
    {
        Current = hasExpired && value is not null ? new(key, version + 1, null) : new(key, version, value);
        HasStoredHistory = historyFrom <= version;
        StoredHistoryFrom = historyFrom;
        HistoryFrom = hasExpired ? Current.Version + 1 : historyFrom;
        _hasExpired = hasExpired;
    }

    public StateRow Current { get; private set; }

    public bool HasStoredHistory { get; }

    public long StoredHistoryFrom { get; }

    public long HistoryFrom { get; private set; }

    public Queue<StateRow> NewHistory { get; } = new();

    public bool IsChanged { get; private set; }

    /// <summary>The JSON Pointers of what the new versions changed, or null for everything.</summary>
    public HashSet<string>? ChangedPaths { get; private set; } = [];

    public bool SetsExpiry { get; private set; }

    public TimeSpan? Ttl { get; private set; }

    public TimeSpan Slack { get; private set; }

    /// <summary>The kind of stream topic that hears of a change.</summary>
    public string LogKind { get; set; } = LogKinds.State;

    public void Advance(string? value, StateRetention keeping, IEnumerable<string>? changedPaths)
    {
        if (value is null || Current.Value is null || keeping.Ttl is not null || !keeping.KeepsExpiry)
        {
            SetsExpiry = true;
            Slack = keeping.Slack;
            Ttl =
                value is not null ? keeping.Ttl
                : Ttl < HistoryAfterDelete ? Ttl
                : HistoryAfterDelete;
        }

        ChangedPaths = changedPaths is null || _hasExpired ? null : ChangedPaths;
        ChangedPaths?.UnionWith(changedPaths!);
        Current = new(Current.Key, Current.Version + 1, value);
        IsChanged = true;
        HistoryFrom = Math.Max(HistoryFrom, Current.Version - keeping.History + 1);
        NewHistory.Enqueue(Current);
        while (NewHistory.TryPeek(out var oldest) && oldest.Version < HistoryFrom)
        {
            NewHistory.Dequeue();
        }
    }
}
