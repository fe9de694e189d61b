using System.Collections.Concurrent;

namespace Tandem.Host;

/// <summary>Runs components' refresh methods as bound polls, for as long as someone watches the instance.</summary>
internal sealed class ComponentRefresher(PollBinder binder, PollSettings settings)
{
    private const int MaxCachedBindings = 10_000;

    // A binding is renewed well before its poll would go idle.
    private const int RenewalsPerIdlePeriod = 4;

    // No caller has this id, so nobody can read the binding itself.
    private const string BindingOwner = "component";

    private readonly ConcurrentDictionary<string, (string Id, long BoundAt)> _bindingsByKey = new();

    /// <summary>One poll for each component that has a refresh method.</summary>
    public static BuiltInPolls PollsOf(ComponentCatalog catalog) =>
        new(catalog.AppComponents.Where(definition => definition.Refresh is not null).Select(PollOf));

    /// <summary>
    /// Keeps the instance's poll running. Returns the id of its binding, or null if it does not refresh.
    /// </summary>
    public async ValueTask<string?> WatchAsync(Instance instance, UnitOfWork work)
    {
        if (instance.Definition.Refresh is null)
        {
            return null;
        }

        if (_bindingsByKey.TryGetValue(instance.Key, out var cached) && !IsDueForRenewal(cached.BoundAt))
        {
            return cached.Id;
        }

        if (_bindingsByKey.Count >= MaxCachedBindings)
        {
            _bindingsByKey.Clear();
        }

        var name = PollNameOf(instance.Definition);
        var arguments = new { component = instance.Reference };
        var id = await binder.BindAsync(work, name, arguments, BindingOwner, user: null, creator: null);
        _bindingsByKey[instance.Key] = (id, Environment.TickCount64);
        return id;
    }

    private static string PollNameOf(ComponentDefinition definition) => $"component.{definition.Name}";

    private static PollBuilder PollOf(ComponentDefinition definition)
    {
        var poll = new PollBuilder(DeclaredPolls.ClosurePrefix + PollNameOf(definition), RefreshAsync, null);
        return poll.Every(definition.RefreshInterval!);
    }

    // The new state goes to the component's own topic, so the poll's value says only whether there was an instance.
    // Stored bindings name the parameter "component", so it must keep that name.
    private static async Task<bool> RefreshAsync(
        ComponentRef component,
        InstanceResolver instances,
        ComponentRepository repository,
        IServiceProvider services,
        CancellationToken cancellationToken
    )
    {
        var instance = await instances.ResolveAsync(component, services);
        var live = await repository.LockIfMountedAsync(instance);
        if (live is null)
        {
            return false;
        }

        var refresh = instance.Definition.Refresh!;
        var defaultArguments = refresh.Bind(arguments: default, new FieldErrors());
        var returned = await refresh.InvokeAsync(live.Object, defaultArguments, services, cancellationToken);
        await repository.SaveAsync(live, ComponentMethod.StateIn(returned)!);
        return true;
    }

    private bool IsDueForRenewal(long boundAt) =>
        Environment.TickCount64 - boundAt > settings.IdleAfter.TotalMilliseconds / RenewalsPerIdlePeriod;
}
