namespace Tandem.Data;

/// <summary>How many patterns and events have one value in one dimension, such as the service <c>shop</c>.</summary>
internal sealed record PatternTotal(string Dimension, string Value, long Patterns, long Events);
