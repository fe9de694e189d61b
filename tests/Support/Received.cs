namespace Tandem.Tests;

/// <summary>A request that came to a <see cref="Target"/>.</summary>
internal sealed record Received(
    string Method,
    string Path,
    Dictionary<string, string> Query,
    Dictionary<string, string> Headers,
    string Body,
    DateTimeOffset At
);
