namespace Tandem.Data;

/// <summary>A stored event on its way into a pattern.</summary>
/// <param name="Row">The event as it is stored.</param>
/// <param name="Report">The report to group and count it by, which an enricher may have changed.</param>
/// <param name="IsRewritten">The report is to replace the stored one.</param>
internal sealed record CountedEvent(ErrorEventRow Row, ErrorReport Report, bool IsRewritten = false);
