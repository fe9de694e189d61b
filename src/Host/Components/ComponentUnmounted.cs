namespace Tandem.Host;

/// <summary>Raised after the commit that unmounted an instance.</summary>
public sealed record ComponentUnmounted(ComponentRef Component) : ISystemEvent
{
    string ISystemEvent.Subject => Component.Id;
}
