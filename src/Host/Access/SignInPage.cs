using System.Security.Claims;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>Trades an admin key for a cookie. The cookie names the key, so revoking the key ends the session.</summary>
internal static class SignInPage
{
    public const string KeyHashClaim = "tandem.key";

    public static void Map(IEndpointRouteBuilder app)
    {
        var pages = app.MapGroup("").OpenToEveryone().ExcludeFromDescription().WithMetadata(new PageRoute());
        pages.MapGet("/_tandem/sign-in", (HttpContext context, string? returnUrl) =>
            WriteAsync(context, returnUrl, null)
        );
        pages.MapPost("/_tandem/sign-in", SignInAsync);
        pages.MapGet("/_tandem/sign-out", (HttpContext context) =>
            Page.WriteAsync(context, "Sign out", Form(context, "sign-out", $"<button>Sign out</button>"))
        );
        pages.MapPost("/_tandem/sign-out", SignOutAsync);
    }

    public static Task WriteAsync(HttpContext context, string? returnUrl, string? alert) =>
        Page.WriteAsync(
            context,
            "Sign in",
            Form(
                context,
                "sign-in",
                $"""
                {(alert is null ? (Markup?)null : Markup.Of($"""<p class="alert" role="alert">{alert}</p>"""))}
                <input type="hidden" name="returnUrl" value="{returnUrl}">
                <label for="key">Admin key</label>
                <input id="key" name="key" type="password" autocomplete="current-password" required autofocus>
                <button>Sign in</button>
                <p class="quiet">The server says where the key is when it starts.</p>
                """
            )
        );

    private static Markup Form(HttpContext context, string action, Markup fields)
    {
        var tokens = context.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(context);
        return $"""
            <form method="post" action="{context.Request.PathBase.ToString()}/_tandem/{action}">
            <input type="hidden" name="{tokens.FormFieldName}" value="{tokens.RequestToken}">
            {fields}
            </form>
            """;
    }

    private static async Task SignInAsync(
        HttpContext context,
        RequestAuthorizer gatekeeper,
        ApiKeys keys,
        SecurityLog security
    )
    {
        await RequestBody.ReadBytesAsync(context);
        await gatekeeper.RequireAntiforgeryAsync(context);
        var form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync() : FormCollection.Empty;
        var returnUrl = form["returnUrl"].ToString();
        if (await keys.FindAsync(form["key"].ToString().Trim()) is not { } key || !key.InSession.Has(Permissions.Admin))
        {
            security.Refused(context, SecurityLog.SignInFailed);
            context.Response.StatusCode = StatusCodes.Status401Unauthorized;
            await WriteAsync(context, returnUrl, "That is not an admin key of this server.");
            return;
        }

        await context.SignInAsync(
            AuthSchemes.SessionScheme,
            new(new ClaimsIdentity([new(KeyHashClaim, key.Hash)], AuthSchemes.SessionScheme))
        );
        security.Note(context, SecurityLog.SignedIn, key.InSession.Id);
        var isLocal =
            RedirectHttpResult.IsLocalUrl(returnUrl)
            && returnUrl[0] == '/'
            && !returnUrl.Contains("/_tandem/", StringComparison.Ordinal)
            && returnUrl.All(char.IsAscii);
        context.Response.Redirect(isLocal ? returnUrl : $"{context.Request.PathBase}{PagePaths.Console}");
    }

    private static async Task SignOutAsync(HttpContext context, RequestAuthorizer gatekeeper)
    {
        await RequestBody.ReadBytesAsync(context);
        await gatekeeper.RequireAntiforgeryAsync(context);
        await context.SignOutAsync(AuthSchemes.SessionScheme);
        context.Response.Redirect($"{context.Request.PathBase}/_tandem/sign-in");
    }
}
