namespace Tandem.Host;

/// <summary>A dialog above the page, and above any that is open.</summary>
public sealed record Dialog(string Title, string? Text = null, DialogKind Kind = DialogKind.Modal) : UiMessage
{
    /// <summary>The component's action to call if the user agrees.</summary>
    public string? Action { get; init; }

    /// <summary>That action's parameters.</summary>
    public object? Params { get; init; }

    /// <summary>The id of a component to show instead of the text.</summary>
    public string? Component { get; init; }

    /// <summary>The label of the button that agrees.</summary>
    public string? Ok { get; init; }

    /// <summary>The label of the other.</summary>
    public string? Cancel { get; init; }
}
