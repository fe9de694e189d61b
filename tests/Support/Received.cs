namespace Tandem.Tests;

internal sealed record Received(
    string Method,
    string Path,
    Dictionary<string, string> Query,
    Dictionary<string, string> Headers,
    string Body,
    DateTimeOffset At
);
