namespace Tandem.Data;

/// <summary>A statement's text, without its values, and how often and how long it ran.</summary>
public sealed record ProfiledQuery(string Sql, int Count, TimeSpan Total, TimeSpan Longest);
