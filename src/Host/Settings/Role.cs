namespace Tandem.Host;

/// <summary>
/// A value of <c>Tandem:Roles</c>, which says whether a node serves the API, runs background work, or both.
/// </summary>
internal enum Role
{
    Api,
    Worker,
}
