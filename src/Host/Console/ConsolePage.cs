namespace Tandem.Host;

/// <summary>A page of the console, as a component that only admins can use.</summary>
[RequirePermissions(Permissions.Admin)]
internal abstract class ConsolePage : Component<ConsoleState>
{
    [Mount]
    public ConsoleState Open(string subject = "") => Initial with { Subject = subject };

    /// <summary>Shows the part of the list that follows a cursor, or its start.</summary>
    [Action("turn")]
    public ConsoleState TurnPage(string? after = null) => State with { After = after, AfterIn = State.ListKey };

    protected void ShowSuccess(string text) => Show(new Toast(text, ToastKind.Success));
}
