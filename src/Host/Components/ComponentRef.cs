namespace Tandem.Host;

/// <summary>Names an instance from the app's own code.</summary>
/// <param name="Id">As in <c>cart:main</c>.</param>
/// <param name="Owner">
/// For a private component, the owner that its own <c>Self</c> gives. The default is whoever sent the current request.
/// </param>
public sealed record ComponentRef(string Id, string? Owner = null)
{
    /// <summary>The instance with this id.</summary>
    public static implicit operator ComponentRef(string id) => new(id);
}
