namespace Tandem.Host;

/// <summary>A hint at the element of the view that a CSS selector names.</summary>
public sealed record Tooltip(string Target, string Text) : UiMessage;
