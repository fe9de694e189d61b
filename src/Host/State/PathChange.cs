namespace Tandem.Host;

/// <summary>The value at a path before and after a write. A missing one is its type's default.</summary>
public sealed record PathChange<T>(string Key, long Version, T? Old, T? New, IServiceProvider Services);
