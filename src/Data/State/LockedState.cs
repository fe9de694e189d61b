namespace Tandem.Data;

/// <summary>A document that a transaction has locked, with the versions that it has added and not yet sent.</summary>
internal sealed class LockedState
{
    // Long enough to undo a delete. After that, a deleted document leaves only its last version number.
    private static readonly TimeSpan HistoryRetentionAfterDelete = TimeSpan.FromDays(30);

    private readonly bool _hasExpired;

    public LockedState(string key, long version, string? value, long historyFrom, bool hasExpired)
    {
        // An expiry counts as a delete, which takes a version number, even if the row has not been cleared yet.
        Current =
            hasExpired && value is not null
                ? new StateRow(key, version + 1, Value: null)
                : new StateRow(key, version, value);
        HasStoredHistory = historyFrom <= version;
        StoredHistoryFrom = historyFrom;
        HistoryFrom = hasExpired ? Current.Version + 1 : historyFrom;
        _hasExpired = hasExpired;
    }

    public StateRow Current { get; private set; }

    public bool HasStoredHistory { get; }

    /// <summary>The oldest version in the history when the lock was taken.</summary>
    public long StoredHistoryFrom { get; }

    /// <summary>The oldest version that the history keeps after the commit.</summary>
    public long HistoryFrom { get; private set; }

    /// <summary>The versions to add to the history, oldest first.</summary>
    public Queue<StateRow> NewHistory { get; } = new();

    public bool IsChanged { get; private set; }

    /// <summary>The JSON Pointers of what the new versions changed, or null for everything.</summary>
    public HashSet<string>? ChangedPaths { get; private set; } = [];

    /// <summary>Whether <see cref="Ttl"/> replaces the stored expiry.</summary>
    public bool SetsExpiry { get; private set; }

    public TimeSpan? Ttl { get; private set; }

    /// <inheritdoc cref="StateRetention.Slack"/>
    public TimeSpan Slack { get; private set; }

    /// <summary>The kind of stream topic that is told of a change.</summary>
    public string LogKind { get; set; } = LogKinds.State;

    /// <summary>
    /// Adds a version, in memory. A null value deletes the document, and null paths stand for everything.
    /// </summary>
    public void AddVersion(string? value, StateRetention retention, IEnumerable<string>? changedPaths)
    {
        UpdateExpiry(value, retention);
        AddChangedPaths(changedPaths);
        Current = new StateRow(Current.Key, Current.Version + 1, value);
        IsChanged = true;
        AddCurrentToHistory(retention.History);
    }

    private void UpdateExpiry(string? value, StateRetention retention)
    {
        var isUpdate = value is not null && Current.Value is not null;
        if (isUpdate && retention.Ttl is null && retention.KeepsExpiry)
        {
            return;
        }

        SetsExpiry = true;
        Slack = retention.Slack;
        if (value is not null)
        {
            Ttl = retention.Ttl;
        }
        else if (Ttl is null || Ttl > HistoryRetentionAfterDelete)
        {
            // The expiry of a deleted document says when its history goes.
            Ttl = HistoryRetentionAfterDelete;
        }
    }

    private void AddChangedPaths(IEnumerable<string>? changedPaths)
    {
        if (changedPaths is null || _hasExpired)
        {
            ChangedPaths = null;
            return;
        }

        ChangedPaths?.UnionWith(changedPaths);
    }

    private void AddCurrentToHistory(int versionsToKeep)
    {
        HistoryFrom = Math.Max(HistoryFrom, Current.Version - versionsToKeep + 1);
        NewHistory.Enqueue(Current);
        while (NewHistory.TryPeek(out var oldest) && oldest.Version < HistoryFrom)
        {
            NewHistory.Dequeue();
        }
    }
}
