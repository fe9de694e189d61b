namespace Tandem.Host;

/// <summary>Finds out which instance an id means for a caller.</summary>
internal sealed class InstanceResolver(
    ComponentCatalog catalog,
    RequestAuthorizer authorizer,
    IHttpContextAccessor httpAccessor
)
{
    private const int MaxQuotedNameLength = 80;

    /// <summary>For a request. Throws unless the component's guard admits its caller.</summary>
    public async ValueTask<Instance> AdmitAsync(string id, HttpContext http)
    {
        var (component, name) = Instance.SplitId(id);
        var caller = await authorizer.CallerOfAsync(http);
        var definition = await RequireComponentAsync(component, caller, http.RequestServices);
        return await AdmitAsync(definition, name, http);
    }

    public async ValueTask<Instance> AdmitAsync(ComponentDefinition definition, string name, HttpContext http)
    {
        var caller = await authorizer.CallerOfAsync(http);
        var owner = definition.Options.Shared ? null : caller.Id;
        var instance = new Instance(definition, name, owner, caller, http);
        await definition.Guard.RequireAsync(instance, http.RequestServices);
        if (definition.Options.Shared || caller.Credential != Credential.None)
        {
            return instance;
        }

        // A private instance needs an owner, so an anonymous caller becomes a visitor with a cookie.
        var visitor = await authorizer.EnsureIdentifiedAsync(http);
        return new Instance(definition, name, visitor.Id, visitor, http);
    }

    /// <summary>For the app's own code, to which no guard applies.</summary>
    public async ValueTask<Instance> ResolveAsync(ComponentRef reference, IServiceProvider services)
    {
        var (component, name) = Instance.SplitId(reference.Id);
        var definition = await RequireComponentAsync(component, caller: null, services);
        var owner = definition.Options.Shared ? null : await OwnerOfAsync(reference);
        return new Instance(definition, name, owner);
    }

    /// <summary>Throws for an unknown name, and suggests only components that the caller may use.</summary>
    public async ValueTask<ComponentDefinition> RequireComponentAsync(
        string component,
        Caller? caller,
        IServiceProvider services
    )
    {
        if (catalog.Find(component) is { } definition)
        {
            return definition;
        }

        var allowed = await catalog.AllowedComponentsAsync(caller, services);
        var suggestions = Spelling.Suggest(component, allowed.Select(candidate => candidate.Name));
        var quotedName = StorableText.Truncate(component, MaxQuotedNameLength);
        var message = $"There is no component '{quotedName}'.{Spelling.DidYouMean(suggestions)}";
        throw new TandemException(ErrorCodes.UnknownComponent, message) { Suggestions = suggestions };
    }

    private async ValueTask<string> OwnerOfAsync(ComponentRef reference)
    {
        if (reference.Owner is not null)
        {
            return reference.Owner;
        }

        if (httpAccessor.HttpContext is not { } http)
        {
            throw new InvalidOperationException(
                $"'{reference.Id}' is private, so outside a request its owner must be given. "
                    + "Pass the component's Self along."
            );
        }

        var caller = await authorizer.EnsureIdentifiedAsync(http);
        return caller.Id;
    }
}
