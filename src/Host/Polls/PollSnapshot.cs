namespace Tandem.Host;

/// <summary>A poll's state at one moment, ready to be served.</summary>
internal sealed record PollSnapshot(PollReading Reading, byte[]? Json, string? ETag, long ReadAt)
{
    public long AgeInSeconds =>
        (long)Math.Max(0, (Reading.AgeSeconds ?? 0) + ((Environment.TickCount64 - ReadAt) / 1000.0));
}
