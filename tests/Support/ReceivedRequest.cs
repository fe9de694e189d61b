namespace Tandem.Tests;

/// <summary>A request that came to a <see cref="TargetServer"/>.</summary>
internal sealed record ReceivedRequest(
    string Method,
    string Path,
    Dictionary<string, string> Query,
    Dictionary<string, string> Headers,
    string Body,
    DateTimeOffset At
);
