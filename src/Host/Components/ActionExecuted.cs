namespace Tandem.Host;

/// <summary>Raised after the commit of an action.</summary>
public sealed record ActionExecuted(ComponentRef Component, string Action, long Version, TimeSpan Duration)
    : ISystemEvent
{
    string ISystemEvent.Subject => Component.Id;
}
