using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>The routes under <c>/api/components</c>. Each component's own guards decide who may use it.</summary>
internal static class ComponentRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var components = app.MapGroup("/api/components")
            .WithTags("Components")
            .WithMetadata(new RouteAccess(null) { AdmitsVisitors = true });
        components.MapGet("", ListAsync).WithSummary("List the components and actions that the caller may use");
        components
            .MapGet("/{id}", GetAsync)
            .WithMetadata(new ConditionalRoute())
            .WithSummary("Read an instance, which its first use mounts");
        components.MapPut("/{id}", MountAsync).WithSummary("Mount an instance with initial data, unless it is mounted");
        components
            .MapPatch("/{id}", PatchAsync)
            .WithMetadata(new ConditionalRoute(), new PatchTypes("application/merge-patch+json"))
            .WithSummary("Merge values into the bindable properties");
        components.MapDelete("/{id}", UnmountAsync).WithSummary("Unmount an instance");
        components
            .MapPost("/{id}/actions/{action}", CallActionAsync)
            .WithMetadata(new BeforeTransaction(PrepareCallAsync), new ConditionalRoute())
            .WithSummary("Call an action");
        UploadRoutes.Map(components);
    }

    private static async Task<Reply<Page<Described>>> ListAsync(
        [AsParameters] Paging paging,
        HttpContext context,
        Caller caller,
        ComponentCatalog catalog,
        ActionInvoker calls
    )
    {
        PageRequest pageRequest = paging;
        var allowed = await catalog.AllowedComponentsAsync(caller, context.RequestServices);
        var (page, next) = pageRequest.PageOf(allowed, definition => definition.Name);

        List<Described> described = [];
        foreach (var definition in page)
        {
            var actions = await calls.AllowedActionsAsync(definition, caller, resource: null);
            described.Add(Describe(definition, actions));
        }

        return new Page<Described>(described, next);
    }

    private static Described Describe(ComponentDefinition definition, List<ActionDefinition> actions)
    {
        var bindable = definition.Bindable.SelectArray(property => property.Name);
        return new Described(definition.Name, definition.Options.Shared, bindable, actions.ConvertAll(Describe));
    }

    private static DescribedAction Describe(ActionDefinition action) =>
        new(action.Name, action.IsIdempotent, ComponentSchemas.SchemaOf(action.Method!));

    private static Task<Reply<ComponentReply>> GetAsync(string id, HttpContext context) =>
        GetOrMountAsync(id, initialData: default, context);

    private static Task<Reply<ComponentReply>> MountAsync(string id, Body<ActionRequest> body, HttpContext context) =>
        GetOrMountAsync(id, body.Value.Params, context);

    private static async Task<Reply<ComponentReply>> GetOrMountAsync(
        string id,
        JsonElement initialData,
        HttpContext context
    )
    {
        var services = context.RequestServices;
        var instance = await services.GetRequiredService<InstanceResolver>().AdmitAsync(id, context);
        var work = services.GetRequiredService<UnitOfWork>();
        if (initialData.ValueKind != JsonValueKind.Undefined && !instance.Definition.IsMountOpenToRest)
        {
            throw FieldErrors.Single("params", $"'{instance.Definition.Name}' takes no initial data from its callers.");
        }

        // A read commits too, since it may have mounted.
        var live = await services.GetRequiredService<ComponentRepository>().GetOrMountAsync(instance, initialData);
        await work.CommitAsOwnerAsync();
        await services.GetRequiredService<ComponentRefresher>().WatchAsync(instance, work);

        services.GetRequiredService<RequestAuthorizer>().OfferAntiforgeryToken(context);
        context.Response.Headers.CacheControl = "no-cache, no-store";

        var reply = new ComponentReply(live);
        await reply.RenderAsync(context);
        return new Reply<ComponentReply>(reply) { Version = reply.Version };
    }

    private static async Task<Reply<ComponentReply>> CallActionAsync(
        string id,
        string action,
        Body<ActionRequest> body,
        HttpContext context,
        InstanceResolver instances,
        ActionInvoker calls
    )
    {
        var instance = await instances.AdmitAsync(id, context);
        var expected = Precondition.Of(context.Request);
        var (live, output) = await calls.CallAsync(instance, action, body.Value.Params, expected);
        return RenderAfterCommit(new ComponentReply(live, output, body.Value.Fragments), context);
    }

    private static async Task<Reply<ComponentReply>> PatchAsync(
        string id,
        Body<JsonElement> body,
        HttpContext context,
        InstanceResolver instances,
        ActionInvoker calls
    )
    {
        var instance = await instances.AdmitAsync(id, context);
        var live = await calls.PatchAsync(instance, body.Value, Precondition.Of(context.Request));
        return RenderAfterCommit(new ComponentReply(live), context);
    }

    private static async Task<NoContent> UnmountAsync(
        string id,
        HttpContext context,
        InstanceResolver instances,
        ComponentRepository repository
    )
    {
        var instance = await instances.AdmitAsync(id, context);
        if (instance.Definition.Options is { Shared: true, AnyoneUnmounts: false })
        {
            instance.Caller!.Require(Permissions.Admin);
        }

        if (!await repository.UnmountAsync(instance, Precondition.Of(context.Request)))
        {
            throw TandemException.NotFound("mounted instance", id);
        }

        return TypedResults.NoContent();
    }

    private static async Task PrepareCallAsync(HttpContext context, UnitOfWork work)
    {
        var services = context.RequestServices;
        var id = (string)context.GetRouteValue("id")!;
        var action = services
            .GetRequiredService<ComponentCatalog>()
            .FindAction(id, (string)context.GetRouteValue("action")!);
        work.Locks.Advice = action is { IsCached: false } ? action.Advice : null;
        if (!context.Request.Headers.ContainsKey(Idempotency.Header) || Caller.Of(context).IsUnidentified)
        {
            return;
        }

        // The idempotency key is locked before the handler runs, so the call must wait for its instance from here on.
        // The body is read first, so that a slow sender holds no place.
        await RequestBody.ReadBytesAsync(context);
        var instance = await services.GetRequiredService<InstanceResolver>().AdmitAsync(id, context);
        work.Locks.ExpectedKeys = [instance.Key];
        if (action is { IsCached: true })
        {
            await services.GetRequiredService<CachedActionLimit>().EnterAsync(work);
        }
    }

    private static Reply<ComponentReply> RenderAfterCommit(ComponentReply reply, HttpContext context) =>
        new(reply) { Version = reply.Version, AfterCommit = reply.HasView ? () => reply.RenderAsync(context) : null };

    private sealed record Described(
        string Name,
        bool Shared,
        IReadOnlyList<string> Bindable,
        IReadOnlyList<DescribedAction> Actions
    );

    private sealed record DescribedAction(string Name, bool Idempotent, JsonObject Params);
}
