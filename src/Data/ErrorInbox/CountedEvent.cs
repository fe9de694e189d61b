namespace Tandem.Data;

/// <summary>An event with the report that counts, which an enricher may have changed.</summary>
internal sealed record CountedEvent(ErrorEventRow Row, ErrorReport Report, bool IsRewritten = false);
