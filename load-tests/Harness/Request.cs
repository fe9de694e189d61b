namespace Tandem.LoadTests;

/// <summary>A request in whose path <c>%d</c> stands for one of a site's keys.</summary>
internal sealed record Request(string Method, string Path, string? Body = null);
