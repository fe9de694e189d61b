namespace Tandem.Host;

/// <summary>A page of the console, as a component that only admins can use.</summary>
[RequirePermissions(Permissions.Admin)]
internal abstract class ConsolePage : Component<ConsoleState>
{
    [Mount]
    public ConsoleState Open(string subject = "") => Initial with { Subject = subject };

    [Action]
    public ConsoleState Turn(string? after = null) => State with { After = after, AfterIn = State.List };

    protected void Done(string text) => Show(new Toast(text, ToastKind.Success));
}
