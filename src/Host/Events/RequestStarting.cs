namespace Tandem.Host;

/// <summary>
/// Raised before any middleware sees a request. A handler's name or pattern is matched against the method.
/// </summary>
public sealed record RequestStarting(HttpContext Context) : ISystemEvent
{
    string ISystemEvent.Subject => Context.Request.Method;
}
