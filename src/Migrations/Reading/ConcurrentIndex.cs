namespace Tandem.Migrations;

/// <summary>An index that a step builds concurrently. The names are as its SQL writes them, with any quotes.</summary>
internal sealed record ConcurrentIndex(string Name, string Table);
