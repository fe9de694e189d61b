using System.Collections.Concurrent;

namespace Tandem.Host;

/// <summary>Runs components' refresh methods as bound polls, for as long as someone watches the instance.</summary>
internal sealed class ComponentRefresher(PollBinder binder, PollSettings settings)
{
    private const int MostRemembered = 10_000;

    // No caller has this id, so nobody can read the binding itself.
    private const string Nobody = "component";

    private readonly ConcurrentDictionary<string, (string Id, long At)> _bound = new();

    public static OwnPolls PollsOf(ComponentCatalog catalog) =>
        new(
            from definition in catalog.All
            where definition.Refresh is not null
            select new PollBuilder(DeclaredPolls.ClosurePrefix + NameOf(definition), RefreshAsync, null).Every(
                definition.RefreshInterval!
            )
        );

    /// <summary>Returns the id of the instance's binding, or null if it does not refresh.</summary>
    public async ValueTask<string?> WatchAsync(Instance instance, UnitOfWork work)
    {
        if (instance.Definition.Refresh is null)
        {
            return null;
        }

        if (
            !_bound.TryGetValue(instance.Key, out var bound)
            || Environment.TickCount64 - bound.At > settings.IdleAfter.TotalMilliseconds / 4
        )
        {
            if (_bound.Count >= MostRemembered)
            {
                _bound.Clear();
            }

            bound = _bound[instance.Key] = (
                await binder.BindAsync(
                    work,
                    NameOf(instance.Definition),
                    new { component = instance.Reference },
                    Nobody,
                    null,
                    null
                ),
                Environment.TickCount64
            );
        }

        return bound.Id;
    }

    private static string NameOf(ComponentDefinition definition) => $"component.{definition.Name}";

    // The new state goes to the component's own topic, so the poll's value says only whether there was an instance.
    private static async Task<bool> RefreshAsync(
        ComponentRef component,
        Instances instances,
        ComponentKeeper keeper,
        IServiceProvider services,
        CancellationToken cancellationToken
    )
    {
        if (
            await keeper.LockAsync(await instances.ResolveAsync(component, services), default, mounts: false)
            is not { } live
        )
        {
            return false;
        }

        var refresh = live.Instance.Definition.Refresh!;
        var made = await refresh.InvokeAsync(live.Object, refresh.Bind(default, new()), services, cancellationToken);
        await keeper.SaveAsync(live, (made as IActionOutcome)?.State ?? made!);
        return true;
    }
}
