namespace Tandem.Host;

/// <summary>
/// Raised after the commit that made an instance. A handler's name or pattern is matched against the id.
/// </summary>
public sealed record ComponentMounted(ComponentRef Component) : ISystemEvent
{
    string ISystemEvent.Subject => Component.Id;
}
