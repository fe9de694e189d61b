namespace Tandem.Host;

/// <param name="Id">Null if the app's middleware dropped the event.</param>
internal sealed record PublishedEvent(string? Id);
