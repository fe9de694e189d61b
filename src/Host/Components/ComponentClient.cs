namespace Tandem.Host;

/// <summary>The way in for the app's own code, which has no caller and so passes every guard.</summary>
internal sealed class ComponentClient(
    InstanceResolver instances,
    ComponentRepository repository,
    ActionInvoker calls,
    ClusterCache cache,
    UnitOfWork work,
    IServiceProvider services
) : IComponents
{
    public async Task<TState?> FindAsync<TState>(ComponentRef component)
        where TState : class
    {
        var instance = await ResolveAsync(component);
        var live = await repository.FindAsync(instance);
        return (TState?)live?.State;
    }

    public async Task<TState> MountAsync<TState>(ComponentRef component, object? data = null)
        where TState : class
    {
        var instance = await ResolveAsync(component);
        var live = await repository.GetOrMountAsync(instance, CallArguments.From(data, services));
        return (TState)live.State;
    }

    public async Task<ActionOutput> CallAsync(ComponentRef component, string action, object? parameters = null)
    {
        var instance = await ResolveAsync(component);
        var (_, output) = await calls.CallAsync(instance, action, CallArguments.From(parameters, services));
        return output;
    }

    public async Task<TState?> UpdateAsync<TState>(ComponentRef component, Func<TState, TState> change)
        where TState : class
    {
        var instance = await ResolveAsync(component);
        var live = await repository.LockIfMountedAsync(instance);
        if (live is null)
        {
            return null;
        }

        await repository.SaveAsync(live, change((TState)live.State));
        return (TState)live.State;
    }

    public async Task<IReadOnlyList<TState>> HistoryAsync<TState>(ComponentRef component)
        where TState : class
    {
        var instance = await ResolveAsync(component);
        var live = new LiveComponent(instance, services);
        await work.FlushAsync<StateLocks>();

        List<TState> states = [];
        foreach (var past in await StateStore.HistoryAsync(work, instance.Key, long.MaxValue, PageRequest.MaxLimit))
        {
            // A version without a value marks an unmount.
            if (past.Value is not null)
            {
                live.Load(new StateRow(instance.Key, past.Version, past.Value));
                states.Add((TState)live.State);
            }
        }

        return states;
    }

    public async Task<bool> UnmountAsync(ComponentRef component)
    {
        var instance = await ResolveAsync(component);
        return await repository.UnmountAsync(instance, expected: default);
    }

    public void InvalidateCache(params string[] tags) => cache.Invalidate(work, tags.SelectArray(ActionCache.TagOf));

    public Task<Upload?> FindUploadAsync(Guid id) =>
        services.GetRequiredService<UploadService>().FindAsync(id, UploadStatus.Clean);

    private ValueTask<Instance> ResolveAsync(ComponentRef component) => instances.ResolveAsync(component, services);
}
