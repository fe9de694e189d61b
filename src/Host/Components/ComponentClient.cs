namespace Tandem.Host;

internal sealed class ComponentClient(
    Instances instances,
    ComponentKeeper keeper,
    ComponentCalls calls,
    ClusterCache cache,
    UnitOfWork work,
    IServiceProvider services
) : IComponents
{
    public async Task<TState?> FindAsync<TState>(ComponentRef component)
        where TState : class => (TState?)(await keeper.FindAsync(await ResolveAsync(component)))?.State;

    public async Task<TState> MountAsync<TState>(ComponentRef component, object? data = null)
        where TState : class =>
        (TState)(await keeper.ReadAsync(await ResolveAsync(component), CallArguments.From(data, services))).State;

    public async Task<ActionOutput> CallAsync(ComponentRef component, string action, object? parameters = null) =>
        (await calls.CallAsync(await ResolveAsync(component), action, CallArguments.From(parameters, services))).Output;

    public async Task<TState?> UpdateAsync<TState>(ComponentRef component, Func<TState, TState> change)
        where TState : class
    {
        var live = await keeper.LockAsync(await ResolveAsync(component), default, mounts: false);
        await (live is null ? Task.CompletedTask : keeper.SaveAsync(live, change((TState)live.State)));
        return (TState?)live?.State;
    }

    public async Task<IReadOnlyList<TState>> HistoryAsync<TState>(ComponentRef component)
        where TState : class
    {
        var live = new LiveComponent(await ResolveAsync(component), services);
        await work.FlushAsync<StateLocks>();
        return (await StateStore.HistoryAsync(work, live.Instance.Key, long.MaxValue, PageRequest.MostItems))
            .FindAll(past => past.Value is not null)
            .ConvertAll(past =>
            {
                live.Load(new(live.Instance.Key, past.Version, past.Value));
                return (TState)live.State;
            });
    }

    public async Task<bool> UnmountAsync(ComponentRef component) =>
        await keeper.UnmountAsync(await ResolveAsync(component), default);

    public void InvalidateCache(params string[] tags) => cache.Invalidate(work, tags.SelectArray(ActionCache.TagOf));

    public Task<Upload?> FindUploadAsync(Guid id) =>
        services.GetRequiredService<Uploads>().FindAsync(id, UploadStatus.Clean);

    private ValueTask<Instance> ResolveAsync(ComponentRef component) => instances.ResolveAsync(component, services);
}
