using System.Text;

namespace Tandem.Host;

/// <summary>One poll in a node's memory.</summary>
internal sealed class CachedPoll(string id)
{
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Id => id;

    /// <summary>Null if there is no such poll.</summary>
    public PollSnapshot? Snapshot { get; private set; }

    public Lazy<Task> Loaded { get; set; } = null!;

    public bool IsLoaded { get; set; }

    /// <summary>Completes at the next update. Take it before looking at <see cref="Snapshot"/>.</summary>
    public Task Changed => _changed.Task;

    /// <summary>When it was last asked for, by <see cref="Environment.TickCount64"/>.</summary>
    public long UsedAt { get; set; }

    public long WatchedAt { get; set; }

    /// <summary>For a binding that has just been woken: its count of runs then, and when that was.</summary>
    public (long Runs, long At)? Woken { get; set; }

    public void Update(PollReading? reading)
    {
        var old = Snapshot;
        var isSame = reading?.Hash == old?.Reading.Hash;
        Snapshot = reading is null
            ? null
            : new(
                reading with
                {
                    Value = null,
                },
                isSame ? old?.Json
                    : reading.Value is null ? null
                    : Encoding.UTF8.GetBytes(reading.Value),
                isSame ? old?.ETag : $"\"{reading.Hash}\"",
                Environment.TickCount64
            );
        if (!isSame || reading?.Runs != old?.Reading.Runs)
        {
            Notify();
        }
    }

    public void Notify() =>
        Interlocked.Exchange(ref _changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
