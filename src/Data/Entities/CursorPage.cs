namespace Tandem.Data;

/// <summary>A page, and the cursor of the next if there is one.</summary>
public sealed record CursorPage<T>(IReadOnlyList<T> Items, string? Next);
