namespace Tandem.Jobs;

/// <summary>The app's own step for every event, before it is logged and handled.</summary>
internal sealed record EventMiddleware(Func<EventContext, Task> Run);
