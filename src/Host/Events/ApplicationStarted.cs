namespace Tandem.Host;

/// <summary>Raised once on each node, when it has begun to serve.</summary>
public sealed record ApplicationStarted : ISystemEvent
{
    string ISystemEvent.Subject => nameof(ApplicationStarted);
}
