namespace Tandem.Data;

/// <summary>A poll's latest value, as JSON. If the poll has an owner, only that caller may read it.</summary>
internal sealed record PollValue(string Id, string? Owner, long Version, string Value);
