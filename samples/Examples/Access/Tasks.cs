using System.Security.Claims;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Tandem.Host;

// begin-snippet: access-sign-in
public static class StaffSignIn
{
    // Call this in place of builder.AddTandem().
    public static void AddTandemWithSignIn(this WebApplicationBuilder builder)
    {
        builder.Services.AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme).AddCookie();
        builder.AddTandem(tandem => tandem.GrantPermissions(PermissionsOf));
    }

    private static IEnumerable<string> PermissionsOf(ClaimsPrincipal user)
    {
        if (user.IsInRole("sales"))
        {
            return ["orders:write", "state:read:order.*"];
        }

        return [];
    }
}

// end-snippet

public static class StaffOnly
{
    // begin-snippet: access-restrict
    public static void MapTandemForStaff(this WebApplication app)
    {
        // "staff" is an authorization policy of your app.
        app.MapTandem().RequireAuthorization("staff");
    }
    // end-snippet
}

public static class KeyProtection
{
    // begin-snippet: access-certificate
    public static void ProtectKeyRing(this WebApplicationBuilder builder)
    {
        var password = builder.Configuration["KeyRingPassword"];
        var certificate = X509CertificateLoader.LoadPkcs12FromFile("key-ring.pfx", password);
        builder.Services.AddDataProtection().ProtectKeysWithCertificate(certificate);
    }
    // end-snippet
}
