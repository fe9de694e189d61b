namespace Tandem.Host;

/// <summary>Something for the browser to show, as text. An action passes it to <c>Show</c>.</summary>
public abstract record UiMessage
{
    private protected UiMessage() { }
}
