using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class ComponentRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var components = app.MapGroup("/api/components")
            .WithTags("Components")
            .WithMetadata(new RouteAccess(null) { AdmitsVisitors = true });
        components.MapGet("", ListAsync).WithSummary("List the components and actions that the caller may use");
        components.MapGet("/{id}", GetAsync).WithSummary("Read an instance, which its first use mounts");
        components.MapPut("/{id}", MountAsync).WithSummary("Mount an instance with initial data, unless it is mounted");
        components.MapPatch("/{id}", PatchAsync).WithSummary("Merge values into the bindable properties");
        components.MapDelete("/{id}", UnmountAsync).WithSummary("Unmount an instance");
        components
            .MapPost("/{id}/actions/{action}", ActAsync)
            .WithMetadata(new BeforeTransaction(WaitForTurnAsync))
            .WithSummary("Call an action");
        UploadRoutes.Map(components);
    }

    private static async Task<Reply<Page<Described>>> ListAsync(
        [AsParameters] Paging paging,
        HttpContext context,
        Caller caller,
        ComponentCatalog catalog,
        ComponentCalls calls
    )
    {
        var (page, next) = ((PageRequest)paging).Of(
            await catalog.UsableAsync(caller, context.RequestServices),
            definition => definition.Name
        );
        List<Described> described = [];
        foreach (var definition in page)
        {
            var actions = (await calls.UsableAsync(definition, caller, null)).ConvertAll(action => new DescribedAction(
                action.Name,
                action.Idempotent is not null,
                ComponentSchemas.Of(action.Method!)
            ));
            described.Add(
                new(
                    definition.Name,
                    definition.Options.Shared,
                    definition.Bindable.SelectArray(property => property.Name),
                    actions
                )
            );
        }

        return new Page<Described>(described, next);
    }

    private static Task<Reply<ComponentReply>> GetAsync(string id, HttpContext context) =>
        ReadAsync(id, default, context);

    private static Task<Reply<ComponentReply>> MountAsync(string id, Body<ActionRequest> body, HttpContext context) =>
        ReadAsync(id, body.Value.Params, context);

    private static async Task<Reply<ComponentReply>> ReadAsync(string id, JsonElement data, HttpContext context)
    {
        var services = context.RequestServices;
        var instance = await services.GetRequiredService<Instances>().AdmitAsync(id, context);
        var work = services.GetRequiredService<UnitOfWork>();
        if (data.ValueKind != JsonValueKind.Undefined && !instance.Definition.IsMountOpen)
        {
            throw FieldErrors.Single("params", $"'{instance.Definition.Name}' takes no initial data from its callers.");
        }

        // A read commits too, since it may have mounted.
        var live = await services.GetRequiredService<ComponentKeeper>().ReadAsync(instance, data);
        await work.CompleteAsync();
        await services.GetRequiredService<ComponentRefresher>().WatchAsync(instance, work);
        services.GetRequiredService<RequestAuthorizer>().OfferAntiforgeryToken(context);
        context.Response.Headers.CacheControl = "no-cache, no-store";
        var reply = new ComponentReply(live);
        await reply.RenderAsync(context);
        return new(reply) { Version = reply.Version };
    }

    private static async Task<Reply<ComponentReply>> ActAsync(
        string id,
        string action,
        Body<ActionRequest> body,
        HttpContext context,
        Instances instances,
        ComponentCalls calls
    )
    {
        var (live, output) = await calls.CallAsync(
            await instances.AdmitAsync(id, context),
            action,
            body.Value.Params,
            Precondition.Of(context.Request)
        );
        return Answer(new(live, output, body.Value.Fragments), context);
    }

    private static async Task<Reply<ComponentReply>> PatchAsync(
        string id,
        Body<JsonElement> body,
        HttpContext context,
        Instances instances,
        ComponentCalls calls
    ) =>
        Answer(
            new(
                await calls.PatchAsync(
                    await instances.AdmitAsync(id, context),
                    body.Value,
                    Precondition.Of(context.Request)
                )
            ),
            context
        );

    private static async Task<NoContent> UnmountAsync(
        string id,
        HttpContext context,
        Instances instances,
        ComponentKeeper keeper
    )
    {
        var instance = await instances.AdmitAsync(id, context);
        if (instance.Definition.Options is { Shared: true, AnyoneUnmounts: false })
        {
            instance.Caller!.Require(Permissions.Admin);
        }

        return await keeper.UnmountAsync(instance, Precondition.Of(context.Request))
            ? TypedResults.NoContent()
            : throw TandemException.NotFound("mounted instance", id);
    }

    private static async Task WaitForTurnAsync(HttpContext context)
    {
        var services = context.RequestServices;
        if (context.Request.Headers.ContainsKey(Idempotency.Header) && !Caller.Of(context).IsNameless)
        {
            // A slow sender must not keep the turn.
            await RequestBody.ReadBytesAsync(context);
            var instance = await services
                .GetRequiredService<Instances>()
                .AdmitAsync((string)context.GetRouteValue("id")!, context);
            var instanceLock = services.GetRequiredService<InstanceLock>();
            var work = services.GetRequiredService<UnitOfWork>();
            await instanceLock.EnterAsync(instance.Key, work);

            // The key holds one connection and a cached action's own scope needs another, so such calls must not take all.
            if (
                instance
                    .Definition.Actions.GetValueOrDefault((string)context.GetRouteValue("action")!)
                    ?.Middleware.OfType<CachedAttribute>()
                    .Any() == true
            )
            {
                await instanceLock.EnterCachedActionAsync(work);
            }
        }
    }

    private static Reply<ComponentReply> Answer(ComponentReply reply, HttpContext context) =>
        new(reply) { Version = reply.Version, Finish = reply.HasView ? () => reply.RenderAsync(context) : null };

    private sealed record Described(
        string Name,
        bool Shared,
        IReadOnlyList<string> Bindable,
        IReadOnlyList<DescribedAction> Actions
    );

    private sealed record DescribedAction(string Name, bool Idempotent, JsonObject Params);
}
