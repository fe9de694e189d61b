namespace Tandem.Data;

/// <summary>What the whole cluster did in one sample's time, and the longest wait in a queue meanwhile.</summary>
internal sealed record ActivitySample(long Requests, long Jobs, long Failures, double WaitMs);
