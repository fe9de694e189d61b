namespace Tandem.Data;

internal sealed record HourCount(DateTime Hour, long Count);
