namespace Tandem.Host;

/// <summary>How a caller's credentials arrived.</summary>
internal enum Credential
{
    None,

    /// <summary>Sent on purpose, in the Authorization header.</summary>
    Bearer,

    /// <summary>Sent by the browser unasked, as a cookie is, so a write must prove where it comes from.</summary>
    Ambient,
}
