using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>The routes for API keys, and those by which callers learn about themselves.</summary>
internal static class KeyRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var access = app.MapGroup("/api").WithTags("Access").RequirePermission(Permissions.Admin);
        access
            .MapPost("/keys", CreateAsync)
            .ProducesStatuses(StatusCodes.Status201Created)
            .WithSummary("Create an API key, which is shown only this once");
        access.MapGet("/keys", ListAsync).WithSummary("List API keys");
        access.MapDelete("/keys/{id}", RevokeAsync).WithSummary("Revoke an API key on every node");
        access
            .MapGet("/caller", DescribeCaller)
            .WithMetadata(new RouteAccess(Permission: null))
            .WithSummary("Get the caller's id, permissions, and what stands for {sub} in their names");
        access
            .MapGet("/antiforgery", GetAntiforgeryTokenAsync)
            .WithMetadata(new RouteAccess(Permission: null) { AdmitsVisitors = true })
            .WithSummary("Get the token that a cookie caller sends with each write");
    }

    private static async Task<Reply<IssuedKey>> CreateAsync(Body<NewKey> body, HttpContext context) =>
        new(await KeyAdministration.IssueAsync(body.Value, context), StatusCodes.Status201Created);

    private static async Task<Reply<Page<KeySummary>>> ListAsync([AsParameters] Paging paging, ApiKeys keys) =>
        await keys.ListAsync(paging);

    private static async Task<Reply<AntiforgeryToken>> GetAntiforgeryTokenAsync(
        HttpContext context,
        Antiforgery antiforgery,
        RequestAuthorizer authorizer
    )
    {
        await authorizer.EnsureIdentifiedAsync(context);
        var tokens = antiforgery.GetAndStoreTokens(context);
        return new AntiforgeryToken(tokens.HeaderName, tokens.RequestToken!);
    }

    private static Reply<CallerInfo> DescribeCaller(Caller caller) =>
        new CallerInfo(
            caller.Subject,
            caller.SpelledSubject ?? SubjectPatterns.SpellKey(caller.Id),
            [.. caller.Grants]
        );

    private static async Task<NoContent> RevokeAsync(string id, HttpContext context)
    {
        await KeyAdministration.RevokeAsync(id, context);
        return TypedResults.NoContent();
    }

    private sealed record CallerInfo(string Id, string Sub, IReadOnlyList<string> Permissions);

    private sealed record AntiforgeryToken(string? Header, string Token);
}
