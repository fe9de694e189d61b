namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Auth:Jwt</c>.</summary>
internal sealed record JwtSettings(string Audience)
{
    /// <summary>An OpenID Connect provider, whose published keys verify the tokens.</summary>
    public string? Authority { get; init; }

    public string? Issuer { get; init; }

    /// <summary>A shared secret for HS256, instead of an authority.</summary>
    public string? SigningKey { get; init; }

    public void Check(FieldErrors errors)
    {
        errors.Add("", (Authority is null) == (SigningKey is null) ? "Set either Authority or SigningKey." : null);
        errors.Add(
            nameof(Authority),
            Authority is null
            || (Uri.TryCreate(Authority, UriKind.Absolute, out var url) && (url.Scheme == "https" || url.IsLoopback))
                ? null
                : "Must be an https URL."
        );
        errors.Add(nameof(SigningKey), SigningKey?.Length < 32 ? "Must have at least 32 characters." : null);
        errors.Add(
            nameof(Issuer),
            SigningKey is not null && Issuer is null ? "This is required with SigningKey." : null
        );
    }
}
