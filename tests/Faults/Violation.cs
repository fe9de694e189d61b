namespace Tandem.Tests;

/// <summary>A broken promise that the <see cref="Audit"/> found.</summary>
internal sealed record Violation(Promise Promise, string Detail);
