using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Host;

internal static class AccessFeature
{
    public static void AddAccess(this IServiceCollection services)
    {
        services.AddAntiforgery();
        services
            .AddAuthentication()
            .AddJwtBearer(AuthSchemes.JwtScheme)
            .AddCookie(AuthSchemes.SessionScheme, session =>
            {
                session.Cookie.Name = AuthSchemes.SessionCookie;
                session.Cookie.SameSite = SameSiteMode.Strict;
                session.ExpireTimeSpan = TimeSpan.FromHours(12);
                session.SlidingExpiration = false;
            });
        services
            .AddOptions<JwtBearerOptions>(AuthSchemes.JwtScheme)
            .Configure<AuthSettings>((options, settings) => ConfigureJwt(options, settings.Jwt));

        // ASP.NET Core makes an app's only scheme its default, and Tandem's two must not take that away.
        services.PostConfigure<AuthenticationOptions>(options =>
            options.DefaultScheme ??= options
                .Schemes.Where(scheme => scheme.Name is not (AuthSchemes.SessionScheme or AuthSchemes.JwtScheme))
                .ToList()
                is [var only]
                ? only.Name
                : null
        );

        services.AddDataProtection();
        services
            .AddOptions<KeyManagementOptions>()
            .PostConfigure<IServiceProvider>((options, provider) => options.XmlRepository ??= new KeyRing(provider));

        // The default name is the folder that the app runs in, which may differ from node to node.
        services
            .AddOptions<DataProtectionOptions>()
            .PostConfigure<IHostEnvironment>(
                (options, environment) =>
                {
                    if (
                        options.ApplicationDiscriminator is not { } name
                        || Path.TrimEndingDirectorySeparator(name)
                            == Path.TrimEndingDirectorySeparator(environment.ContentRootPath)
                    )
                    {
                        options.ApplicationDiscriminator = "Tandem";
                    }
                }
            );
        services.AddSingleton<ApiKeys>();
        services.AddSingleton<RequestAuthorizer>();
        services.AddSingleton<SecurityLog>();
    }

    public static void MapAccess(this RouteGroups routes)
    {
        SignInPage.Map(routes.Pipeline);
        KeyRoutes.Map(routes.Api);
    }

    private static void ConfigureJwt(JwtBearerOptions options, JwtSettings? jwt)
    {
        options.MapInboundClaims = false;
        options.Authority = jwt?.Authority;

        // The settings admit plain http for a loopback authority only.
        options.RequireHttpsMetadata = jwt?.Authority?.StartsWith("http:", StringComparison.OrdinalIgnoreCase) != true;
        options.TokenValidationParameters = new()
        {
            ValidAudience = jwt?.Audience,
            ValidIssuer = jwt?.Issuer,
            IssuerSigningKey = jwt?.SigningKey is { } key
                ? new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key))
                : null,
            ClockSkew = TimeSpan.FromSeconds(30),
            RoleClaimTypeRetriever = (token, _) =>
                token is Microsoft.IdentityModel.JsonWebTokens.JsonWebToken jwt && jwt.TryGetClaim("roles", out var _)
                    ? "roles"
                    : "role",
        };
    }

    private sealed class KeyRing(IServiceProvider services) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements() =>
            KeyRingStore.ReadAll(services.GetRequiredService<Database>().Reserved).ConvertAll(XElement.Parse);

        public void StoreElement(XElement element, string friendlyName) =>
            KeyRingStore.Add(
                services.GetRequiredService<Database>().Reserved,
                element.ToString(SaveOptions.DisableFormatting)
            );
    }
}
