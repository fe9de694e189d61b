namespace Tandem.Data;

/// <summary>Which events to list.</summary>
/// <param name="Pattern">The name or pattern that was asked for.</param>
/// <param name="ReadablePatterns">The names that the caller may read. An event must match one of these too.</param>
/// <param name="Since">Only events from this instant on.</param>
/// <param name="Until">Only events before this instant.</param>
internal sealed record EventFilter(
    string Pattern,
    string[] ReadablePatterns,
    DateTime? Since = null,
    DateTime? Until = null
);
