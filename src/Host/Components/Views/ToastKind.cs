namespace Tandem.Host;

/// <summary>How a toast looks.</summary>
public enum ToastKind
{
    /// <summary>Blue.</summary>
    Info,

    /// <summary>Green.</summary>
    Success,

    /// <summary>Amber.</summary>
    Warning,

    /// <summary>Red, and read out at once.</summary>
    Error,
}
