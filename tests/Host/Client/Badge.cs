namespace Tandem.Tests;

/// <summary>The state of a <see cref="Box"/>.</summary>
public sealed record Badge(int Count = 0);
