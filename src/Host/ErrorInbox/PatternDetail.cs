namespace Tandem.Host;

internal sealed record PatternDetail(
    ErrorPattern Pattern,
    string[] Users,
    string[] Addresses,
    List<HourCount> Trend,
    string[] Suggestions
);
