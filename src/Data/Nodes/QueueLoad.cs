namespace Tandem.Data;

/// <summary>A queue's ready and running jobs, and how long the next to start has been ready.</summary>
internal sealed record QueueLoad(string Name, bool Paused, long Ready, long Running, double WaitMs);
