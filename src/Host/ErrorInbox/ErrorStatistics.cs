namespace Tandem.Host;

internal sealed record ErrorStatistics(
    long Events,
    long Patterns,
    long Pending,
    long Dropped,
    Dictionary<string, long> PatternsByStatus,
    Dictionary<string, long> BySeverity,
    Dictionary<string, long> ByType,
    Dictionary<string, long> ByComponent,
    Dictionary<string, long> ByService,
    List<HourCount> Trend
);
