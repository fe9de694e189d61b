namespace Tandem.Host;

/// <summary>A queue's settings, and how many of its jobs are in each state.</summary>
internal sealed record QueueStatus(QueueRow Settings, Dictionary<string, long> Counts);
