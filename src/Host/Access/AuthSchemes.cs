namespace Tandem.Host;

/// <summary>The authentication schemes that Tandem adds beside the app's own.</summary>
internal static class AuthSchemes
{
    public const string SessionScheme = "Tandem.Session";
    public const string SessionCookie = "tandem.session";
    public const string JwtScheme = "Tandem.Jwt";
}
