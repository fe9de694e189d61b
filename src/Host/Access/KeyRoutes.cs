using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class KeyRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var access = app.MapGroup("/api").WithTags("Access").Needs(Permissions.Admin);
        access
            .MapPost("/keys", CreateAsync)
            .Answers(201)
            .WithSummary("Create an API key, which is shown only this once");
        access.MapGet("/keys", ListAsync).WithSummary("List API keys");
        access.MapDelete("/keys/{id}", RevokeAsync).WithSummary("Revoke an API key on every node");
        access
            .MapGet("/antiforgery", GetAntiforgeryTokenAsync)
            .WithMetadata(new RouteAccess(null) { AdmitsVisitors = true })
            .WithSummary("Get the token that a cookie caller sends with each write");
    }

    /// <summary>Tandem's permissions, and those that the app's own routes ask for.</summary>
    public static string[] KnownPermissions(IEnumerable<Endpoint> endpoints, IServiceProvider services) =>
        [
            .. Permissions
                .BuiltIn.Union(services.GetRequiredService<IDeclaredAccess>().Permissions)
                .Union(
                    endpoints
                        .SelectMany(endpoint => endpoint.Metadata.GetMetadata<PipelineRoute>()?.Grants ?? [])
                        .Select(grant => Permissions.Split(grant).Permission)
                ),
        ];

    public static async Task<IssuedKey> IssueAsync(NewKey wanted, HttpContext context)
    {
        var services = context.RequestServices;
        var issued = await ApiKeys.IssueAsync(
            services.GetRequiredService<UnitOfWork>(),
            wanted,
            KnownPermissions(services.GetRequiredService<EndpointDataSource>().Endpoints, services)
        );
        services
            .GetRequiredService<SecurityLog>()
            .Note(context, SecurityLog.KeyCreated, $"{Caller.Of(context).Id},key:{issued.Id}");
        context.Response.Headers.CacheControl = "no-store";
        return issued;
    }

    private static async Task<Reply<IssuedKey>> CreateAsync(Body<NewKey> body, HttpContext context) =>
        new(await IssueAsync(body.Value, context), StatusCodes.Status201Created);

    private static async Task<Reply<Page<KeySummary>>> ListAsync([AsParameters] Paging paging, Database database) =>
        (await ApiKeyStore.ListAsync(database, paging)).Select(KeySummary.From);

    public static async Task<NoContent> RevokeAsync(string id, HttpContext context)
    {
        var work = context.RequestServices.GetRequiredService<UnitOfWork>();
        var security = context.RequestServices.GetRequiredService<SecurityLog>();
        if (!await ApiKeyStore.RevokeAsync(work, Numbers.ParseId(id) ?? 0))
        {
            throw TandemException.NotFound("API key", id);
        }

        security.Note(context, SecurityLog.KeyRevoked, $"{Caller.Of(context).Id},key:{id}");
        return TypedResults.NoContent();
    }

    private static async Task<Reply<AntiforgeryToken>> GetAntiforgeryTokenAsync(
        HttpContext context,
        IAntiforgery antiforgery,
        RequestAuthorizer gatekeeper
    )
    {
        await gatekeeper.AsVisitorAsync(context);
        var tokens = antiforgery.GetAndStoreTokens(context);
        return new AntiforgeryToken(tokens.HeaderName, tokens.RequestToken!);
    }

    private sealed record AntiforgeryToken(string? Header, string Token);
}
