using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Host;

/// <summary>API keys, JWTs, the sign-in cookie, and the Data Protection keys that protect it.</summary>
internal static class AccessFeature
{
    private static readonly TimeSpan SessionLifetime = TimeSpan.FromHours(12);
    private static readonly TimeSpan JwtClockSkew = TimeSpan.FromSeconds(30);

    public static void AddAccess(this IServiceCollection services)
    {
        services.AddAntiforgery();
        AddAuthenticationSchemes(services);
        AddSharedDataProtection(services);
        services.AddSingleton<ApiKeys>();
        services.AddSingleton<RequestAuthorizer>();
        services.AddSingleton<SecurityLog>();
    }

    public static void MapAccess(this RouteGroups routes)
    {
        SignInPage.Map(routes.Pipeline);
        KeyRoutes.Map(routes.Api);
    }

    private static void AddAuthenticationSchemes(IServiceCollection services)
    {
        services
            .AddAuthentication()
            .AddJwtBearer(AuthSchemes.JwtScheme)
            .AddCookie(AuthSchemes.SessionScheme, ConfigureSession);
        services
            .AddOptions<JwtBearerOptions>(AuthSchemes.JwtScheme)
            .Configure<AuthSettings>((options, settings) => ConfigureJwt(options, settings.Jwt));
        services.PostConfigure<AuthenticationOptions>(KeepDefaultSchemeOfApp);
    }

    private static void ConfigureSession(CookieAuthenticationOptions options)
    {
        options.Cookie.Name = AuthSchemes.SessionCookie;
        options.Cookie.SameSite = SameSiteMode.Strict;
        options.ExpireTimeSpan = SessionLifetime;
        options.SlidingExpiration = false;
    }

    private static void ConfigureJwt(JwtBearerOptions options, JwtSettings? jwt)
    {
        options.MapInboundClaims = false;
        options.Authority = jwt?.Authority;

        // The settings admit plain http for a loopback authority only.
        var isPlainHttp = jwt?.Authority?.StartsWith("http:", StringComparison.OrdinalIgnoreCase) == true;
        options.RequireHttpsMetadata = !isPlainHttp;

        var signingKey = jwt?.SigningKey is { } key ? new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key)) : null;
        options.TokenValidationParameters = new TokenValidationParameters
        {
            ValidAudience = jwt?.Audience,
            ValidIssuer = jwt?.Issuer,
            IssuerSigningKey = signingKey,
            ClockSkew = JwtClockSkew,
            RoleClaimTypeRetriever = (token, _) => RoleClaimTypeOf(token),
        };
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

    // Every node must be able to decrypt what another has encrypted. What the app has configured itself is kept.
    private static void AddSharedDataProtection(IServiceCollection services)
    {
        services.AddDataProtection();
        services
            .AddOptions<KeyManagementOptions>()
            .PostConfigure<IServiceProvider>((options, provider) => options.XmlRepository ??= new KeyRing(provider));
        services.AddOptions<DataProtectionOptions>().PostConfigure<IHostEnvironment>(ReplaceDefaultApplicationName);
    }

    // The default name is the folder that the app runs in, which may differ from node to node.
    private static void ReplaceDefaultApplicationName(DataProtectionOptions options, IHostEnvironment environment)
    {
        var name = options.ApplicationDiscriminator;
        var appFolder = Path.TrimEndingDirectorySeparator(environment.ContentRootPath);
        if (name is null || Path.TrimEndingDirectorySeparator(name) == appFolder)
        {
            options.ApplicationDiscriminator = "Tandem";
        }
    }
}
