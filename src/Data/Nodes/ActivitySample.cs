namespace Tandem.Data;

internal sealed record ActivitySample(long Requests, long Jobs, long Failures, double WaitMs);
