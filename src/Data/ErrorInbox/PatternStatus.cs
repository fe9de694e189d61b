namespace Tandem.Data;

/// <summary>These words are stored.</summary>
internal enum PatternStatus
{
    Open,
    Acknowledged,
    Resolved,
    Muted,
}
