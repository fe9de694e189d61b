namespace Tandem.Host;

/// <summary>Finds out which instance an id means for a caller.</summary>
internal sealed class Instances(ComponentCatalog catalog, RequestAuthorizer gatekeeper, IHttpContextAccessor request)
{
    /// <summary>For a request, whose caller must be admitted to the component.</summary>
    public async ValueTask<Instance> AdmitAsync(string id, HttpContext http)
    {
        var (component, name) = Instance.Split(id);
        var caller = await gatekeeper.CallerOfAsync(http);
        return await AdmitAsync(await RequireAsync(component, caller, http.RequestServices), name, http);
    }

    public async ValueTask<Instance> AdmitAsync(ComponentDefinition definition, string name, HttpContext http)
    {
        var caller = await gatekeeper.CallerOfAsync(http);
        var instance = new Instance(definition, name, definition.Options.Shared ? null : caller.Id, caller, http);
        await definition.Guard.RequireAsync(instance, http.RequestServices);
        if (definition.Options.Shared || caller.Credential != Credential.None)
        {
            return instance;
        }

        var visitor = await gatekeeper.AsVisitorAsync(http);
        return new(definition, name, visitor.Id, visitor, http);
    }

    /// <summary>For the app's own code.</summary>
    public async ValueTask<Instance> ResolveAsync(ComponentRef reference, IServiceProvider services)
    {
        var (component, name) = Instance.Split(reference.Id);
        var definition = await RequireAsync(component, null, services);
        return new(
            definition,
            name,
            definition.Options.Shared
                ? null
                : reference.Owner
                    ?? (
                        request.HttpContext is { } http
                            ? (await gatekeeper.AsVisitorAsync(http)).Id
                            : throw new InvalidOperationException(
                                $"'{reference.Id}' is private, so outside a request its owner must be given. Pass the component's Self along."
                            )
                    )
        );
    }

    public async ValueTask<ComponentDefinition> RequireAsync(
        string component,
        Caller? caller,
        IServiceProvider services
    )
    {
        if (catalog.Find(component) is { } definition)
        {
            return definition;
        }

        var near = Spelling.Nearest(
            component,
            (await catalog.UsableAsync(caller, services)).Select(usable => usable.Name)
        );
        throw new TandemException(
            ErrorCodes.UnknownComponent,
            $"There is no component '{StorableText.Clip(component, 80)}'.{Spelling.DidYouMean(near)}"
        )
        {
            Suggestions = near,
        };
    }
}
