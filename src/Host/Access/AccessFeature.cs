using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Host;

/// <summary>API keys, JWTs and the sign-in cookie.</summary>
internal static class AccessFeature
{
    private static readonly TimeSpan SessionLifetime = TimeSpan.FromHours(12);
    private static readonly TimeSpan IssuerTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan JwtClockSkew = TimeSpan.FromSeconds(30);

    public static void AddAccess(this IServiceCollection services)
    {
        services.AddAntiforgery();
        AddAuthenticationSchemes(services);
        services.AddSingleton<ApiKeys>();
        services.AddSingleton<RequestAuthorizer>();
        services.AddSingleton<JwtRefusals>();
        services.AddSingleton<StreamTickets>();
        TicketHidingContextFactory.Register(services);
        services.AddSingleton<SecurityLog>();
    }

    public static void MapAccess(this RouteGroups routes)
    {
        SignInPage.Map(routes.Pipeline);
        KeyRoutes.Map(routes.Api);
    }

    private static void AddAuthenticationSchemes(IServiceCollection services)
    {
        services.AddAuthentication().AddJwtBearer(AuthSchemes.JwtScheme).AddCookie(AuthSchemes.SessionScheme);
        services
            .AddOptions<CookieAuthenticationOptions>(AuthSchemes.SessionScheme)
            .Configure<KeyRing>(ConfigureSession);
        services
            .AddOptions<JwtBearerOptions>(AuthSchemes.JwtScheme)
            .Configure<AuthSettings>((options, settings) => ConfigureJwt(options, settings.Jwt));
        services.PostConfigure<AuthenticationOptions>(KeepDefaultSchemeOfApp);
    }

    private static void ConfigureSession(CookieAuthenticationOptions options, KeyRing keys)
    {
        options.DataProtectionProvider = keys;
        options.Cookie.Name = AuthSchemes.SessionCookie;
        options.Cookie.SameSite = SameSiteMode.Strict;
        options.ExpireTimeSpan = SessionLifetime;
        options.SlidingExpiration = false;
    }

    private static void ConfigureJwt(JwtBearerOptions options, JwtSettings? jwt)
    {
        options.MapInboundClaims = false;
        options.Authority = jwt?.Authority;
        options.BackchannelTimeout = IssuerTimeout;

        // The settings admit plain http for a loopback authority only.
        var isPlainHttp = jwt?.Authority?.StartsWith("http:", StringComparison.OrdinalIgnoreCase) == true;
        options.RequireHttpsMetadata = !isPlainHttp;

        var signingKey = jwt?.SigningKey is { } key ? new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key)) : null;
        options.TokenValidationParameters = new TokenValidationParameters
        {
            ValidAudience = jwt?.Audience,
            AudienceValidator = (audiences, token, _) => IsForAudience(jwt?.Audience, [.. audiences], token),
            ValidIssuer = jwt?.Issuer,
            IssuerSigningKey = signingKey,
            ClockSkew = JwtClockSkew,
            RoleClaimTypeRetriever = (token, _) => RoleClaimTypeOf(token),
        };
    }

    // Cognito's access tokens have no aud, and name their app in client_id. A token that has an aud is judged by that alone.
    private static bool IsForAudience(string? expected, string[] audiences, SecurityToken token)
    {
        if (audiences.Length > 0)
        {
            return Array.Exists(audiences, audience => audience.TrimEnd('/') == expected?.TrimEnd('/'));
        }

        return token is JsonWebToken jwt && jwt.TryGetClaim("client_id", out var client) && client.Value == expected;
    }

    private static string RoleClaimTypeOf(SecurityToken token) =>
        token is JsonWebToken jwt && jwt.TryGetClaim("roles", out _) ? "roles" : "role";

    // ASP.NET Core makes an app's only scheme its default, and Tandem's two must not take that away.
    private static void KeepDefaultSchemeOfApp(AuthenticationOptions options)
    {
        var appSchemes = options
            .Schemes.Where(scheme => scheme.Name is not (AuthSchemes.SessionScheme or AuthSchemes.JwtScheme))
            .ToList();
        if (appSchemes.Count == 1)
        {
            options.DefaultScheme ??= appSchemes[0].Name;
        }
    }
}
