namespace Tandem.Host;

/// <summary>Who may call a route. A route on the pipeline without one needs <c>admin</c>.</summary>
/// <param name="Permission">What the caller needs, in any narrowed form. Null admits any authenticated caller.</param>
/// <param name="RouteValue">The route value that a narrowed permission must match.</param>
internal sealed record RouteAccess(string? Permission, string? RouteValue = null)
{
    /// <summary>The handler checks each item itself, so an anonymous caller with any grant may come in.</summary>
    public bool IsPerItem { get; init; }

    /// <summary>
    /// The handler checks each component itself, so an anonymous caller may come in if any is open to them.
    /// </summary>
    public bool AdmitsVisitors { get; init; }

    /// <summary>
    /// The route speaks another product's protocol, so its handler finds the caller and reads the query itself.
    /// </summary>
    public bool IsThirdPartyProtocol { get; init; }

    /// <summary>A stream ticket in the query can stand in for credentials.</summary>
    public bool TakesTicket { get; init; }

    /// <summary>A second permission that will do as well.</summary>
    public string? AlternativePermission { get; init; }
}
