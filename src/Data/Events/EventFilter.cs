namespace Tandem.Data;

internal sealed record EventFilter(string Pattern, string[] Readable, DateTime? Since = null, DateTime? Until = null);
