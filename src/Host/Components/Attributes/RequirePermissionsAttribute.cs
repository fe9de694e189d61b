namespace Tandem.Host;

/// <summary>
/// Admits only callers who have all of these permissions. <c>[Authorize]</c> does the same for roles and policies.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class RequirePermissionsAttribute(params string[] permissions) : Attribute
{
    /// <summary>Each as <c>area:verb</c>, or <c>admin</c>.</summary>
    public IReadOnlyList<string> Permissions { get; } = permissions;
}
