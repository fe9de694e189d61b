namespace Tandem.Host;

/// <summary>The other failures of one trace, visit or user. In a trace, the earliest is the likely cause.</summary>
internal sealed record Correlation(string? By, IReadOnlyList<RelatedError> Events, Guid RootCauseId);
