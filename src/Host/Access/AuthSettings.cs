namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Auth</c>.</summary>
internal sealed record AuthSettings
{
    public string? AdminKey { get; init; }

    public IReadOnlyList<string> Anonymous { get; init; } = [];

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
        }

        Jwt?.Check(errors.Under(nameof(Jwt)));
    }
}
