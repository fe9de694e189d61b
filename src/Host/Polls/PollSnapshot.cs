namespace Tandem.Host;

/// <summary>A poll's state at one moment, ready to be served.</summary>
internal sealed record PollSnapshot(PollReading Reading, byte[]? Json, string? ETag, long ReadAt)
{
    /// <summary>The time since the last successful run: its age when it was read, plus its time in the cache.</summary>
    public long AgeInSeconds
    {
        get
        {
            var secondsInCache = (Environment.TickCount64 - ReadAt) / 1000.0;
            return (long)Math.Max(0, (Reading.AgeSeconds ?? 0) + secondsInCache);
        }
    }
}
