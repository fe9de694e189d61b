namespace Tandem.Tests;

internal sealed record Breach(Promise Promise, string Detail);
