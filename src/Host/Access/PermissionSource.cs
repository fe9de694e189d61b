using System.Security.Claims;

namespace Tandem.Host;

/// <summary>An app's own way to give its users permissions.</summary>
internal sealed record PermissionSource(Func<ClaimsPrincipal, IEnumerable<string>> PermissionsOf);
