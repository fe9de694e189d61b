using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Npgsql;

namespace Tandem.Host;

/// <summary>Finds out who is calling, and refuses those whom the route does not admit.</summary>
internal sealed class RequestAuthorizer(
    AuthSettings settings,
    ApiKeys keys,
    StreamTickets tickets,
    JwtRefusals jwtRefusals,
    RateWindows rateWindows,
    TimeProvider time,
    Antiforgery antiforgery,
    IEnumerable<PermissionSource> permissionSources,
    IDeclaredAccess components
)
{
    public const string AntiforgeryHeader = "Antiforgery-Token";

    private const string BearerPrefix = "Bearer ";
    private const string VisitorCookie = "tandem.visitor";
    private const int VisitorSecretLength = 48;

    private static readonly TimeSpan VisitorCookieLifetime = TimeSpan.FromDays(365);
    private static readonly long MaxUnixSeconds = DateTimeOffset.MaxValue.ToUnixTimeSeconds();

    /// <summary>Whether the request's method is one that HTTP calls safe, and so only reads.</summary>
    public static bool HasSafeMethod(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        || HttpMethods.IsHead(request.Method)
        || HttpMethods.IsOptions(request.Method);

    /// <summary>Identifies the caller and records them on the request. Throws if they may not call the route.</summary>
    public async ValueTask<Caller> AdmitAsync(HttpContext context, PipelineRoute route)
    {
        var caller = await IdentifyForRouteAsync(context, route);
        context.Features.Set(caller);
        if (!route.IsOpen)
        {
            if (caller.RateLimit is { } rateLimit)
            {
                await EnforceAsync(rateLimit, caller, context.Response);
            }

            Authorize(context, route, caller);
        }

        if (caller.Credential == Credential.Ambient && !HasSafeMethod(context.Request))
        {
            await RequireAntiforgeryAsync(context);
        }

        return caller;
    }

    /// <summary>The caller of any request, whether or not its route is on Tandem's pipeline.</summary>
    public async ValueTask<Caller> CallerOfAsync(HttpContext context) =>
        context.Features.Get<Caller>() ?? await IdentifyAsync(context);

    /// <summary>
    /// Whether the caller has a permission, for an open route that shows more to those who do. Credentials that cannot
    /// be checked count as none.
    /// </summary>
    public async ValueTask<bool> HasPermissionAsync(HttpContext context, string permission)
    {
        var caller = await IdentifyIfPossibleAsync(context);
        return caller is not null && caller.Has(permission);
    }

    /// <summary>For a request that has waited long, during which its credentials may have run out.</summary>
    public async ValueTask RequireStillValidAsync(Caller caller)
    {
        var hasExpired = caller.ExpiresAt <= time.GetUtcNow();
        if (hasExpired || (caller.KeyHash is { } hash && await keys.FindByHashAsync(hash) is null))
        {
            throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The credentials expired or were revoked while the request waited."
            );
        }
    }

    /// <summary>
    /// Returns a caller who can own something, such as a component. An anonymous one is given a visitor's cookie, and
    /// from then on needs an antiforgery token to write, like any cookie caller.
    /// </summary>
    public async ValueTask<Caller> EnsureIdentifiedAsync(HttpContext context)
    {
        var caller = await CallerOfAsync(context);
        if (caller.IsVisitor && !HasSafeMethod(context.Request) && context.Request.Cookies.ContainsKey(VisitorCookie))
        {
            await RequireAntiforgeryAsync(context);
        }

        if (!caller.IsUnidentified)
        {
            return caller;
        }

        // Without a cookie the Idempotency-Key was recorded under the address, so another visitor at the same address
        // could replay the reply.
        if (context.Features.Get<Idempotency.Attempt>() is not null)
        {
            throw new TandemException(
                ErrorCodes.CrossSiteRequest,
                "A visitor needs their cookie to use an Idempotency-Key. GET /api/antiforgery gives it."
            );
        }

        var visitor = CreateVisitor(IssueVisitorCookie(context));
        context.Features.Set(visitor);
        return visitor;
    }

    /// <summary>
    /// Gives a cookie caller the token for their writes, as <c>header=token</c>, in a header of the reply. Returns that
    /// value, or null for any other caller.
    /// </summary>
    public string? OfferAntiforgeryToken(HttpContext context)
    {
        string? offer = null;
        var caller = context.Features.Get<Caller>();
        if (caller is not null && (caller.Credential == Credential.Ambient || caller.IsVisitor))
        {
            var tokens = antiforgery.GetAndStoreTokens(context);
            offer = $"{tokens.HeaderName}={tokens.RequestToken}";
        }

        context.Response.Headers[AntiforgeryHeader] = offer;
        return offer;
    }

    public async Task RequireAntiforgeryAsync(HttpContext context)
    {
        if (!await antiforgery.IsRequestValidAsync(context))
        {
            throw new TandemException(
                ErrorCodes.CrossSiteRequest,
                "The request's antiforgery token is missing or stale. "
                    + "Reload the page, or get one from GET /api/antiforgery."
            );
        }
    }

    /// <summary>The caller for the user of a JWT or of the app's own sign-in.</summary>
    public Caller FromUser(ClaimsPrincipal user, Credential credential, HttpContext? context)
    {
        var subject = user.FindFirst("sub")
            ?? user.FindFirst(ClaimTypes.NameIdentifier)
            ?? user.FindFirst(ClaimTypes.Name)
            ?? user.FindFirst("client_id");
        if (string.IsNullOrWhiteSpace(subject?.Value))
        {
            throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The user has no 'sub' claim or name, so one caller cannot be told from another."
            );
        }

        string[] grants =
        [
            .. PermissionClaims.Read(user, settings.PermissionClaims),
            .. permissionSources.SelectMany(source => source.PermissionsOf(user)),
            .. settings.Authenticated,
            .. settings.Anonymous,
        ];
        var spelling =
            subject.Type == "client_id"
                ? SubjectPatterns.SpellClient(subject.Value, grants)
                : SubjectPatterns.Spell(subject.Value, grants);
        return new Caller(
            $"user:{subject.Issuer}:{subject.Value}",
            credential,
            SubjectPatterns.Expand(grants, spelling)
        )
        {
            SpelledSubject = spelling,
            User = user,
            Subject = subject.Value,
            ExpiresAt = ExpiryOf(user, context),
        };
    }

    // A token says when it ends in a claim, and a cookie in the properties of its ticket.
    private static DateTimeOffset? ExpiryOf(ClaimsPrincipal user, HttpContext? context)
    {
        if (Numbers.ParseId(user.FindFirstValue("exp")) is { } seconds && seconds <= MaxUnixSeconds)
        {
            return DateTimeOffset.FromUnixTimeSeconds(seconds);
        }

        return context?.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
    }

    /// <summary>Returns the cookie's secret.</summary>
    private static string IssueVisitorCookie(HttpContext context)
    {
        var secret = RandomNumberGenerator.GetHexString(VisitorSecretLength);
        var options = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = context.Request.IsHttps,
            MaxAge = VisitorCookieLifetime,
            IsEssential = true,
        };
        context.Response.Cookies.Append(VisitorCookie, secret, options);
        return secret;
    }

    private async Task EnforceAsync(RateLimit rateLimit, Caller caller, HttpResponse response)
    {
        var window = await rateWindows.CountAsync(caller.Id, rateLimit.Per);
        if (RateLimitHeaders.Write(response.Headers, rateLimit.Limit, window))
        {
            var message = $"This API key takes {rateLimit.Limit} requests in {Durations.Format(rateLimit.Per)}.";
            throw new TandemException(ErrorCodes.RateLimited, message).WithRetryDelay(window.Left);
        }
    }

    private void Authorize(HttpContext context, PipelineRoute route, Caller caller)
    {
        var access = route.Access;
        if (access.AlternativePermission is { } alternative && caller.Has(alternative))
        {
            return;
        }

        if (caller.FindMissingGrantError(route.Grants) is { } refusal)
        {
            throw refusal;
        }

        if (access.Permission is { } permission)
        {
            var name = access.RouteValue is null ? null : (string?)context.Request.RouteValues[access.RouteValue];
            caller.Require(permission, name);
            return;
        }

        if (caller.Credential == Credential.None && !AdmitsAnonymous(route, caller))
        {
            throw Caller.Unauthenticated();
        }
    }

    // Only for a route that names no permission. If it has grants, the caller has been found to have them all.
    private bool AdmitsAnonymous(PipelineRoute route, Caller caller) =>
        route.Grants.Length > 0
        || (route.Access.IsPerItem && caller.HasAnyGrant)
        || (route.Access.AdmitsVisitors && components.AdmitsVisitors);

    private async ValueTask<Caller> IdentifyForRouteAsync(HttpContext context, PipelineRoute route)
    {
        if (route.Access.TakesTicket && context.Request.Query.ContainsKey(StreamTickets.Parameter))
        {
            return await tickets.RedeemAsync(context);
        }

        var ignoresBadCredentials =
            route.IsOpen && (route.IsPage || route.Access.IsThirdPartyProtocol || HasSafeMethod(context.Request));
        if (!ignoresBadCredentials)
        {
            return await IdentifyAsync(context);
        }

        // An open route must answer while the database is down or a cookie is stale. The app's may still want to know
        // the caller, but Tandem's own do not even look.
        var caller = route.IsAppRoute ? await IdentifyIfPossibleAsync(context) : null;
        return caller ?? IdentifyAnonymous(context);
    }

    private async ValueTask<Caller?> IdentifyIfPossibleAsync(HttpContext context)
    {
        try
        {
            return await IdentifyAsync(context);
        }
        catch (Exception exception) when (exception is TandemException or NpgsqlException)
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

        if (await FindSessionKeyAsync(context) is { } key)
        {
            return key.SessionCaller;
        }

        if (context.User.Identity?.IsAuthenticated == true)
        {
            return FromUser(context.User, Credential.Ambient, context);
        }

        if (header != "")
        {
            throw new TandemException(
                ErrorCodes.CredentialsInvalid,
                "The Authorization header must start with the word Bearer."
            );
        }

        return IdentifyAnonymous(context);
    }

    private async ValueTask<Caller> IdentifyBearerAsync(HttpContext context, string token)
    {
        if (await keys.FindAsync(token) is { } key)
        {
            return key.BearerCaller;
        }

        var jwt = settings.Jwt is null ? null : await context.AuthenticateAsync(AuthSchemes.JwtScheme);
        if (jwt?.Principal is { } user)
        {
            return FromUser(user, Credential.Bearer, context);
        }

        // The app's own scheme may have read the token. It may also have read a cookie, but counting that as a bearer
        // is safe: a page on another site cannot add the Authorization header unless CORS lets it.
        if (context.User.Identity?.IsAuthenticated == true)
        {
            return FromUser(context.User, Credential.Bearer, context);
        }

        var refusal = jwt?.Failure is { } failure ? await jwtRefusals.ExplainAsync(failure, token) : null;
        throw refusal
            ?? new TandemException(ErrorCodes.CredentialsInvalid, "The API key or JWT is unknown, expired or revoked.");
    }

    /// <summary>
    /// The key that the caller has signed in with, if there is a session and its key is still usable.
    /// </summary>
    private async ValueTask<CachedApiKey?> FindSessionKeyAsync(HttpContext context)
    {
        if (!context.Request.Cookies.ContainsKey(AuthSchemes.SessionCookie))
        {
            return null;
        }

        var session = await context.AuthenticateAsync(AuthSchemes.SessionScheme);
        if (session.Principal is null)
        {
            return null;
        }

        return await keys.FindByHashAsync(session.Principal.FindFirstValue(SignInPage.KeyHashClaim)!);
    }

    private Caller IdentifyAnonymous(HttpContext context)
    {
        if (context.Request.Cookies[VisitorCookie] is { Length: VisitorSecretLength } secret)
        {
            return CreateVisitor(secret);
        }

        return new Caller($"anonymous:{context.Connection.RemoteIpAddress}", Credential.None, settings.Anonymous);
    }

    // The id appears in logs and jobs, so it is a hash and not the cookie's secret itself.
    private Caller CreateVisitor(string secret) =>
        new($"visitor:{Hashes.ShortSha256(secret)}", Credential.None, settings.Anonymous) { IsVisitor = true };
}
