namespace Tandem.Host;

internal sealed record ErrorHealth(long Operations, long Failures, double Rate, long Dropped);
