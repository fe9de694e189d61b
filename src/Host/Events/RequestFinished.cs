namespace Tandem.Host;

/// <summary>Raised when a request has been answered, or has failed with an exception that nothing caught.</summary>
public sealed record RequestFinished(HttpContext Context, TimeSpan Elapsed, Exception? Exception) : ISystemEvent
{
    string ISystemEvent.Subject => Context.Request.Method;
}
