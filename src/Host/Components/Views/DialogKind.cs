namespace Tandem.Host;

/// <summary>Which buttons a dialog has.</summary>
public enum DialogKind
{
    /// <summary>Close.</summary>
    Modal,

    /// <summary>OK.</summary>
    Alert,

    /// <summary>Cancel and OK.</summary>
    Confirm,
}
