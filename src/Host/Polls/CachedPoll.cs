using System.Text;

namespace Tandem.Host;

/// <summary>One poll in a node's <see cref="PollCache"/>. Times are by <see cref="Environment.TickCount64"/>.</summary>
internal sealed class CachedPoll(string id)
{
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Id => id;

    /// <summary>Null until it has been loaded, and if there is no such poll.</summary>
    public PollSnapshot? Snapshot { get; private set; }

    /// <summary>The first read from the database, which concurrent callers share.</summary>
    public Lazy<Task> FirstLoad { get; set; } = null!;

    /// <summary>Whether the first load has found the poll. Only then does the cache refresh it.</summary>
    public bool IsLoaded { get; set; }

    /// <summary>Completes at the next change. Take it before looking at <see cref="Snapshot"/>, to miss none.</summary>
    public Task Changed => _changed.Task;

    /// <summary>When it was last asked for.</summary>
    public long UsedAt { get; set; }

    /// <summary>For a binding: when the database was last told that it has readers.</summary>
    public long WatchedAt { get; set; }

    /// <summary>
    /// For an idle binding that a read has just started again: its runs until then, and when that was.
    /// </summary>
    public (long Runs, long At)? Woken { get; set; }

    /// <param name="reading">Null if there is no such poll.</param>
    public void Update(PollReading? reading)
    {
        var previous = Snapshot;
        var isSameValue = reading?.Hash == previous?.Reading.Hash;
        if (reading is null)
        {
            Snapshot = null;
        }
        else if (isSameValue)
        {
            Snapshot = CreateSnapshot(reading, previous?.Json, previous?.ETag);
        }
        else
        {
            var json = reading.Value is null ? null : Encoding.UTF8.GetBytes(reading.Value);
            Snapshot = CreateSnapshot(reading, json, $"\"{reading.Hash}\"");
        }

        if (!isSameValue || reading?.Runs != previous?.Reading.Runs)
        {
            NotifyWaiters();
        }
    }

    public void NotifyWaiters()
    {
        var next = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _changed, next).SetResult();
    }

    // The value is kept once, as the bytes that are served.
    private static PollSnapshot CreateSnapshot(PollReading reading, byte[]? json, string? etag) =>
        new(reading with { Value = null }, json, etag, ReadAt: Environment.TickCount64);
}
