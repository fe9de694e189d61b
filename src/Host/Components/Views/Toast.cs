namespace Tandem.Host;

/// <summary>A note that goes by itself.</summary>
public sealed record Toast(string Text, ToastKind Kind = ToastKind.Info, Corner Corner = Corner.BottomRight)
    : UiMessage;
