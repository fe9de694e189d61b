namespace Tandem.Tests;

/// <summary>A broken promise that the <see cref="Audit"/> found.</summary>
internal sealed record Breach(Promise Promise, string Detail);
