namespace Tandem.Host;

/// <summary>The app's own step for the writes to some keys.</summary>
internal sealed record StateMiddleware(string Pattern, Func<StateChange, Task> Run);
