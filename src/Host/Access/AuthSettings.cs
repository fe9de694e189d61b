namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Auth</c>.</summary>
internal sealed record AuthSettings
{
    public string? AdminKey { get; init; }

    public IReadOnlyList<string> Anonymous { get; init; } = [];

    /// <summary>What every user of a JWT or of the app's own sign-in may do.</summary>
    public IReadOnlyList<string> Authenticated { get; init; } = [];

    public IReadOnlyList<string> PermissionClaims { get; init; } = ["permissions", "permission", "scope", "scp"];

    public JwtSettings? Jwt { get; init; }

    public void Check(FieldErrors errors)
    {
        foreach (var grant in Anonymous)
        {
            Permissions.Check(grant, Permissions.BuiltIn, errors.Under(nameof(Anonymous)));
            if (Permissions.Split(grant).Permission == Permissions.Admin)
            {
                errors.Add(nameof(Anonymous), "Anonymous callers cannot be given admin.");
            }

            if (grant.Contains(SubjectPatterns.Placeholder, StringComparison.Ordinal))
            {
                errors.Add(nameof(Anonymous), "An anonymous caller has no {sub}. Put this into Authenticated.");
            }
        }

        foreach (var grant in Authenticated)
        {
            // The app's own permissions are not known yet, so only those in Tandem's areas are checked.
            var permission = Permissions.Split(grant).Permission;
            var area = permission.Split(':')[0] + ":";
            var isOfApp =
                permission.Contains(':')
                && !Array.Exists(Permissions.BuiltIn, known => known.StartsWith(area, StringComparison.Ordinal));
            Permissions.Check(grant, isOfApp ? [permission] : Permissions.BuiltIn, errors.Under(nameof(Authenticated)));
            if (permission == Permissions.Admin)
            {
                errors.Add(nameof(Authenticated), "Admin cannot be given to all who sign in.");
            }
        }

        Jwt?.Check(errors.Under(nameof(Jwt)));
    }
}
