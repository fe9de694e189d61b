namespace Tandem.Host;

/// <summary>The settings under <c>Tandem:Auth:Jwt</c>.</summary>
internal sealed record JwtSettings(string Audience)
{
    private const int MinSigningKeyLength = 32;

    /// <summary>An OpenID Connect provider, whose published keys verify the tokens.</summary>
    public string? Authority { get; init; }

    public string? Issuer { get; init; }

    /// <summary>A shared secret for HS256, instead of an authority.</summary>
    public string? SigningKey { get; init; }

    public void Check(FieldErrors errors)
    {
        if ((Authority is null) == (SigningKey is null))
        {
            errors.Add("", "Set either Authority or SigningKey.");
        }

        if (Authority is not null && !IsHttpsOrLoopback(Authority))
        {
            errors.Add(nameof(Authority), "Must be an https URL.");
        }

        if (SigningKey is not null && SigningKey.Length < MinSigningKeyLength)
        {
            errors.Add(nameof(SigningKey), $"Must have at least {MinSigningKeyLength} characters.");
        }

        if (SigningKey is not null && Issuer is null)
        {
            errors.Add(nameof(Issuer), "This is required with SigningKey.");
        }
    }

    private static bool IsHttpsOrLoopback(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && (url.Scheme == "https" || url.IsLoopback);
}
