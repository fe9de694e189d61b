namespace Tandem.Host;

/// <summary>A pattern with whom it has affected, its hourly counts of the last day, and advice.</summary>
internal sealed record PatternDetail(
    ErrorPattern Pattern,
    string[] Users,
    string[] Addresses,
    List<HourCount> Trend,
    string[] Suggestions
);
