using Microsoft.Extensions.Caching.Memory;

namespace Tandem.Data;

/// <summary>
/// Values in a node's memory that a commit on any node can invalidate by tag. Invalidations travel through the log, and
/// nothing is served while this node is not following it.
/// </summary>
internal sealed class ClusterCache(Wakeups wakeups) : IDisposable
{
    private const long MostBytes = 64 << 20;
    private const int TrustedForMs = 5000;

    private readonly MemoryCache _entries = new(new MemoryCacheOptions { SizeLimit = MostBytes });

    // Tags share slots by their hash. That bounds the memory, and costs only a needless miss now and then.
    private readonly long[] _invalidatedAt = new long[1 << 16];
    private long _clock;
    private long _clearedAt;
    private long _followedAt = long.MinValue / 2;

    public bool IsInUse { get; private set; }

    /// <summary>Take this before loading a value, so that an invalidation during the load counts against it.</summary>
    public long Now => Interlocked.Increment(ref _clock);

    public bool TryGet<T>(object key, out T value)
    {
        if (!IsInUse)
        {
            IsInUse = true;
            wakeups.RaiseHere(WakeupTopics.Cache);
        }

        var entry = _entries.Get(key) as Entry;
        var isValid =
            entry is not null
            && Environment.TickCount64 - Volatile.Read(ref _followedAt) < TrustedForMs
            && IsCurrent(entry.LoadedAt, entry.Slots);
        value = isValid ? (T)entry!.Value! : default!;
        return isValid;
    }

    /// <summary>Whether none of the tags has been invalidated since a load began.</summary>
    public bool IsCurrent(long loadedAt, string[] tags) => IsCurrent(loadedAt, tags.SelectArray(SlotOf));

    public void Set(object key, object? value, long loadedAt, string[] tags, TimeSpan lifetime, long bytes) =>
        _entries.Set(
            key,
            new Entry(value, loadedAt, tags.SelectArray(SlotOf)),
            new MemoryCacheEntryOptions { AbsoluteExpirationRelativeToNow = lifetime, Size = 300 + bytes }
        );

    /// <summary>Takes effect with the commit: at once on this node, and on the others when they have read the log.</summary>
    public void Invalidate(UnitOfWork work, params string[] tags)
    {
        LogStore.Append(work, LogKinds.Cache, tags, new string?[tags.Length]);
        work.WakeAfterCommit(WakeupTopics.Cache);
        work.AfterCommit(isFirst: true, action: () =>
        {
            Array.ForEach(tags, InvalidateHere);
            return Task.CompletedTask;
        });
    }

    public void InvalidateHere(string tag)
    {
        lock (_invalidatedAt)
        {
            _invalidatedAt[SlotOf(tag)] = Now;
        }
    }

    public void Clear() => Volatile.Write(ref _clearedAt, Now);

    /// <summary>Every invalidation that was committed before this moment has been applied.</summary>
    public void NoteFollowed(long tickCount) => Volatile.Write(ref _followedAt, tickCount);

    public void Dispose() => _entries.Dispose();

    private bool IsCurrent(long loadedAt, int[] slots) =>
        loadedAt > Volatile.Read(ref _clearedAt)
        && Array.TrueForAll(slots, slot => loadedAt > Volatile.Read(ref _invalidatedAt[slot]));

    private int SlotOf(string tag) => tag.GetHashCode(StringComparison.Ordinal) & (_invalidatedAt.Length - 1);

    private sealed record Entry(object? Value, long LoadedAt, int[] Slots);
}
