namespace Tandem.Host;

/// <summary>A corner of the window.</summary>
public enum Corner
{
    /// <summary>Bottom right.</summary>
    BottomRight,

    /// <summary>Bottom left.</summary>
    BottomLeft,

    /// <summary>Top right.</summary>
    TopRight,

    /// <summary>Top left.</summary>
    TopLeft,
}
