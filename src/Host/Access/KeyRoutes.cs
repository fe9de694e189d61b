using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>The routes for API keys and for the antiforgery token.</summary>
internal static class KeyRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var access = app.MapGroup("/api").WithTags("Access").Needs(Permissions.Admin);
        access
            .MapPost("/keys", CreateAsync)
            .Answers(StatusCodes.Status201Created)
            .WithSummary("Create an API key, which is shown only this once");
        access.MapGet("/keys", ListAsync).WithSummary("List API keys");
        access.MapDelete("/keys/{id}", RevokeAsync).WithSummary("Revoke an API key on every node");
        access
            .MapGet("/antiforgery", GetAntiforgeryTokenAsync)
            .WithMetadata(new RouteAccess(Permission: null) { AdmitsVisitors = true })
            .WithSummary("Get the token that a cookie caller sends with each write");
    }

    /// <summary>Tandem's permissions, and those that the app's components and routes ask for.</summary>
    public static string[] KnownPermissions(IEnumerable<Endpoint> endpoints, IServiceProvider services)
    {
        var ofComponents = services.GetRequiredService<IDeclaredAccess>().Permissions;
        var ofRoutes = endpoints
            .SelectMany(endpoint => endpoint.Metadata.GetMetadata<PipelineRoute>()?.Grants ?? [])
            .Select(grant => Permissions.Split(grant).Permission);
        return [.. Permissions.BuiltIn.Union(ofComponents).Union(ofRoutes)];
    }

    /// <summary>Issues a key for the request's caller, and logs that. The console calls this too.</summary>
    public static async Task<IssuedKey> IssueAsync(NewKey request, HttpContext context)
    {
        var services = context.RequestServices;
        var work = services.GetRequiredService<UnitOfWork>();
        var endpoints = services.GetRequiredService<EndpointDataSource>().Endpoints;
        var issued = await ApiKeys.IssueAsync(work, request, KnownPermissions(endpoints, services));

        LogKeyChange(context, SecurityLog.KeyCreated, issued.Id);
        context.Response.Headers.CacheControl = "no-store";
        return issued;
    }

    // The console calls this too.
    public static async Task<NoContent> RevokeAsync(string id, HttpContext context)
    {
        await ApiKeys.RevokeAsync(context.RequestServices.GetRequiredService<UnitOfWork>(), id);
        LogKeyChange(context, SecurityLog.KeyRevoked, id);
        return TypedResults.NoContent();
    }

    private static async Task<Reply<IssuedKey>> CreateAsync(Body<NewKey> body, HttpContext context) =>
        new(await IssueAsync(body.Value, context), StatusCodes.Status201Created);

    private static async Task<Reply<Page<KeySummary>>> ListAsync([AsParameters] Paging paging, ApiKeys keys) =>
        await keys.ListAsync(paging);

    private static async Task<Reply<AntiforgeryToken>> GetAntiforgeryTokenAsync(
        HttpContext context,
        IAntiforgery antiforgery,
        RequestAuthorizer authorizer
    )
    {
        await authorizer.AsVisitorAsync(context);
        var tokens = antiforgery.GetAndStoreTokens(context);
        return new AntiforgeryToken(tokens.HeaderName, tokens.RequestToken!);
    }

    private static void LogKeyChange(HttpContext context, string eventName, string keyId)
    {
        var securityLog = context.RequestServices.GetRequiredService<SecurityLog>();
        securityLog.LogSuccess(context, eventName, subject: $"{Caller.Of(context).Id},key:{keyId}");
    }

    private sealed record AntiforgeryToken(string? Header, string Token);
}
