using System.Security.Claims;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;

namespace Tandem.Host;

/// <summary>Finds out who is calling, and refuses those whom the route does not admit.</summary>
internal sealed class RequestAuthorizer(
    AuthSettings settings,
    ApiKeys keys,
    TimeProvider time,
    IAntiforgery antiforgery,
    IEnumerable<PermissionSource> sources,
    IDeclaredAccess components
)
{
    public const string AntiforgeryHeader = "Antiforgery-Token";

    private const string VisitorCookie = "tandem.visitor";
    private const string BearerPrefix = "Bearer ";

    public static bool IsSafe(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        || HttpMethods.IsHead(request.Method)
        || HttpMethods.IsOptions(request.Method);

    public async ValueTask<Caller> AdmitAsync(HttpContext context, PipelineRoute route)
    {
        // An open route must answer while the database is down or a cookie is stale, so Tandem's own look up no key to read.
        var caller =
            !route.IsOpen || !(route.IsPage || route.Access.IsThirdPartyProtocol || IsSafe(context.Request))
                ? await IdentifyAsync(context)
            : route.IsAppRoute ? await IdentifyIfPossibleAsync(context) ?? Anonymous(context)
            : Anonymous(context);
        context.Features.Set(caller);
        if (!route.IsOpen)
        {
            Authorize(context, route, caller);
        }

        if (caller.Credential == Credential.Ambient && !IsSafe(context.Request))
        {
            await RequireAntiforgeryAsync(context);
        }

        return caller;
    }

    /// <summary>The caller of any request, whether or not its route is on Tandem's pipeline.</summary>
    public async ValueTask<Caller> CallerOfAsync(HttpContext context) =>
        context.Features.Get<Caller>() ?? await IdentifyAsync(context);

    /// <summary>For an open route that shows more to some. Credentials that cannot be checked count as none.</summary>
    public async ValueTask<bool> HasAsync(HttpContext context, string permission) =>
        (await IdentifyIfPossibleAsync(context))?.Has(permission) == true;

    /// <summary>For a request that has waited long, during which its credentials may have run out.</summary>
    public async ValueTask RequireStillValidAsync(Caller caller)
    {
        if (
            caller.ExpiresAt <= time.GetUtcNow()
            || (caller.KeyHash is { } hash && await keys.FindByHashAsync(hash) is null)
        )
        {
            throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The credentials expired or were revoked while the request waited."
            );
        }
    }

    /// <summary>For what belongs to one caller. An anonymous one is given a cookie, and from then on writes like any cookie caller.</summary>
    public async ValueTask<Caller> AsVisitorAsync(HttpContext context)
    {
        var caller = await CallerOfAsync(context);
        if (caller.IsVisitor && !IsSafe(context.Request) && context.Request.Cookies.ContainsKey(VisitorCookie))
        {
            await RequireAntiforgeryAsync(context);
        }

        if (!caller.IsNameless)
        {
            return caller;
        }

        // The key's record belongs to the address, so another visitor behind it could replay the reply.
        var secret = context.Features.Get<Idempotency.Attempt>() is null
            ? System.Security.Cryptography.RandomNumberGenerator.GetHexString(48)
            : throw new TandemException(
                ErrorCodes.CrossSiteRequest,
                "A visitor needs their cookie to use an Idempotency-Key. GET /api/antiforgery gives it."
            );
        context.Response.Cookies.Append(
            VisitorCookie,
            secret,
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.IsHttps,
                MaxAge = TimeSpan.FromDays(365),
                IsEssential = true,
            }
        );
        context.Features.Set(caller = Visitor(secret));
        return caller;
    }

    /// <summary>Gives a cookie caller the token for their writes, as <c>header=token</c>.</summary>
    public string? OfferAntiforgeryToken(HttpContext context)
    {
        var tokens = context.Features.Get<Caller>() is { Credential: Credential.Ambient } or { IsVisitor: true }
            ? antiforgery.GetAndStoreTokens(context)
            : null;
        return context.Response.Headers[AntiforgeryHeader] = tokens is null
            ? null
            : $"{tokens.HeaderName}={tokens.RequestToken}";
    }

    public async Task RequireAntiforgeryAsync(HttpContext context)
    {
        if (!await antiforgery.IsRequestValidAsync(context))
        {
            throw new TandemException(
                ErrorCodes.CrossSiteRequest,
                "The request's antiforgery token is missing or stale. Reload the page, or get one from GET /api/antiforgery."
            );
        }
    }

    private void Authorize(HttpContext context, PipelineRoute route, Caller caller)
    {
        var access = route.Access;
        if (access.OrPermission is { } other && caller.Has(other))
        {
            return;
        }

        if (caller.Lacking(route.Grants) is { } refusal)
        {
            throw refusal;
        }

        if (access.Permission is { } permission)
        {
            caller.Require(
                permission,
                access.RouteValue is null ? null : (string?)context.Request.RouteValues[access.RouteValue]
            );
        }
        else if (
            caller.Credential == Credential.None
            && route.Grants.Length == 0
            && !(access.IsPerItem && caller.HasAnyGrant)
            && !(access.AdmitsVisitors && components.AdmitsVisitors)
        )
        {
            throw Caller.Unauthenticated();
        }
    }

    private async ValueTask<Caller?> IdentifyIfPossibleAsync(HttpContext context)
    {
        try
        {
            return await IdentifyAsync(context);
        }
        catch (Exception exception) when (exception is TandemException or Npgsql.NpgsqlException)
        {
            return null;
        }
    }

    private async ValueTask<Caller> IdentifyAsync(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return await IdentifyBearerAsync(context, header[BearerPrefix.Length..].Trim());
        }

        if (
            context.Request.Cookies.ContainsKey(AuthSchemes.SessionCookie)
            && await context.AuthenticateAsync(AuthSchemes.SessionScheme) is { Principal: { } session }
            && await keys.FindByHashAsync(session.FindFirstValue(SignInPage.KeyHashClaim)!) is { } key
        )
        {
            return key.InSession;
        }

        return context.User.Identity?.IsAuthenticated == true ? FromUser(context.User, Credential.Ambient, context)
            : header == "" ? Anonymous(context)
            : throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The Authorization header must start with the word Bearer."
            );
    }

    private async ValueTask<Caller> IdentifyBearerAsync(HttpContext context, string token)
    {
        if (await keys.FindAsync(token) is { } key)
        {
            return key.AsBearer;
        }

        if (
            settings.Jwt is not null
            && await context.AuthenticateAsync(AuthSchemes.JwtScheme) is { Principal: { } user }
        )
        {
            return FromUser(user, Credential.Bearer, context);
        }

        // The app's own scheme may have read the token. It may also have read a cookie, but a page on another site
        // cannot add this header unless CORS lets it.
        return context.User.Identity?.IsAuthenticated == true
            ? FromUser(context.User, Credential.Bearer, context)
            : throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The API key or JWT is unknown, expired or revoked."
            );
    }

    public Caller FromUser(ClaimsPrincipal user, Credential credential, HttpContext? context)
    {
        var subject = user.FindFirst("sub")
            ?? user.FindFirst(ClaimTypes.NameIdentifier)
            ?? user.FindFirst(ClaimTypes.Name)
            ?? user.FindFirst("client_id")
            ?? throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The user has no 'sub' claim or name, so one caller cannot be told from another."
            );
        var claimed = PermissionClaims.Read(user, settings.PermissionClaims);
        return new(
            $"user:{subject.Issuer}:{subject.Value}",
            credential,
            [.. claimed, .. sources.SelectMany(source => source.PermissionsOf(user)), .. settings.Anonymous]
        )
        {
            User = user,
            Subject = subject.Value,
            ExpiresAt = Numbers.ParseId(user.FindFirstValue("exp")) is < 253_402_300_800 and var seconds
                ? DateTimeOffset.FromUnixTimeSeconds(seconds)
                : context?.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc,
        };
    }

    private Caller Anonymous(HttpContext context) =>
        context.Request.Cookies[VisitorCookie] is { Length: 48 } secret
            ? Visitor(secret)
            : new($"anonymous:{context.Connection.RemoteIpAddress}", Credential.None, settings.Anonymous);

    // The id appears in logs and jobs, so it is not the cookie itself.
    private Caller Visitor(string secret) =>
        new($"visitor:{Hashes.Short(secret)}", Credential.None, settings.Anonymous) { IsVisitor = true };
}
