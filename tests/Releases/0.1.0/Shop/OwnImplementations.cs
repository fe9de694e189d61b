using System.Security.Claims;

namespace Shop;

// An app's own implementations of Tandem's interfaces, as its decorators and test doubles are. If an interface gains a
// member without a default, these classes no longer load.

public sealed class OwnJobs(IJobs inner) : IJobs
{
    public void Enqueue(object args, JobOptions? options = null) => inner.Enqueue(args, options);

    public Task<long> EnqueueAsync(object args, JobOptions? options = null) => inner.EnqueueAsync(args, options);

    public Task<JobBatch> EnqueueBatchAsync(
        IEnumerable<object> jobs,
        object? then = null,
        JobOptions? options = null) =>
        inner.EnqueueBatchAsync(jobs, then, options);

    public Task<JobInfo?> FindAsync(long id) => inner.FindAsync(id);

    public Task<JobInfo> CancelAsync(long id) => inner.CancelAsync(id);

    public Task<JobInfo> RetryAsync(long id) => inner.RetryAsync(id);

    public Task SetQueueLimitsAsync(string queue, QueueLimits limits) => inner.SetQueueLimitsAsync(queue, limits);

    public Task SetQueuePausedAsync(string queue, bool paused) => inner.SetQueuePausedAsync(queue, paused);
}

public sealed class OwnEvents(IEvents inner) : IEvents
{
    public void Publish(object @event) => inner.Publish(@event);

    public void Publish(string name, object? data = null) => inner.Publish(name, data);

    public Task<Publication> PublishAsync(object @event) => inner.PublishAsync(@event);

    public Task<Publication> PublishAsync(string name, object? data = null) => inner.PublishAsync(name, data);
}

public sealed class OwnSchedules(ISchedules inner) : ISchedules
{
    public Task SaveAsync(string id, Schedule schedule, object args) => inner.SaveAsync(id, schedule, args);

    public Task<bool> DeleteAsync(string id) => inner.DeleteAsync(id);

    public Task SetPausedAsync(string id, bool paused) => inner.SetPausedAsync(id, paused);

    public Task<long> RunAsync(string id) => inner.RunAsync(id);
}

public sealed class OwnSubscriptions(ISubscriptions inner) : ISubscriptions
{
    public Task SaveAsync(string id, string events, object args, object? where = null, JobOptions? options = null) =>
        inner.SaveAsync(id, events, args, where, options);

    public Task<bool> DeleteAsync(string id) => inner.DeleteAsync(id);
}

public sealed class OwnState(IState inner) : IState
{
    public Task<T?> GetAsync<T>(string key, string? path = null, T? fallback = default) =>
        inner.GetAsync<T>(key, path, fallback);

    public Task<StateDocument?> FindAsync(string key, long? version = null) => inner.FindAsync(key, version);

    public Task<IReadOnlyList<string>> ListAsync(string prefix = "", string? after = null, int limit = 100) =>
        inner.ListAsync(prefix, after, limit);

    public Task<IReadOnlyList<StateVersion>> HistoryAsync(string key, int limit = 100) =>
        inner.HistoryAsync(key, limit);

    public Task<StateDocument> SetAsync(
        string key,
        object? value,
        string? path = null,
        WriteOptions? options = null) =>
        inner.SetAsync(key, value, path, options);

    public Task<StateDocument> UpdateAsync<T>(
        string key,
        Func<T?, T> change,
        string? path = null,
        WriteOptions? options = null) =>
        inner.UpdateAsync<T>(key, change, path, options);

    public Task<StateDocument> ApplyAsync(
        string key,
        StateAction action,
        string? path = null,
        object? value = null,
        WriteOptions? options = null) =>
        inner.ApplyAsync(key, action, path, value, options);

    public Task<StateDocument> PatchAsync(string key, object patch, WriteOptions? options = null) =>
        inner.PatchAsync(key, patch, options);

    public Task<StateDocument> RestoreAsync(string key, long version, WriteOptions? options = null) =>
        inner.RestoreAsync(key, version, options);

    public Task<bool> DeleteAsync(string key, string? path = null, WriteOptions? options = null) =>
        inner.DeleteAsync(key, path, options);

    public Task LockAsync(params IEnumerable<string> keys) => inner.LockAsync(keys);
}

public sealed class OwnComponents(IComponents inner) : IComponents
{
    public Task<TState?> FindAsync<TState>(ComponentRef component)
        where TState : class => inner.FindAsync<TState>(component);

    public Task<TState> MountAsync<TState>(ComponentRef component, object? data = null)
        where TState : class => inner.MountAsync<TState>(component, data);

    public Task<ActionOutput> CallAsync(ComponentRef component, string action, object? parameters = null) =>
        inner.CallAsync(component, action, parameters);

    public Task<TState?> UpdateAsync<TState>(ComponentRef component, Func<TState, TState> change)
        where TState : class => inner.UpdateAsync<TState>(component, change);

    public Task<IReadOnlyList<TState>> HistoryAsync<TState>(ComponentRef component)
        where TState : class => inner.HistoryAsync<TState>(component);

    public Task<bool> UnmountAsync(ComponentRef component) => inner.UnmountAsync(component);

    public void InvalidateCache(params string[] tags) => inner.InvalidateCache(tags);

    public Task<Upload?> FindUploadAsync(Guid id) => inner.FindUploadAsync(id);
}

public sealed class OwnPolls(IPolls inner) : IPolls
{
    public Task<IReadOnlyList<PollInfo>> ListAsync(string pattern = "*") => inner.ListAsync(pattern);

    public Task<PollInfo?> FindAsync(string id) => inner.FindAsync(id);

    public Task<T?> GetValueAsync<T>(string id, CancellationToken cancellationToken = default) =>
        inner.GetValueAsync<T>(id, cancellationToken);

    public Task<PollInfo> RunAsync(string id, CancellationToken cancellationToken = default) =>
        inner.RunAsync(id, cancellationToken);

    public Task<int> RunAllAsync() => inner.RunAllAsync();

    public Task<PollInfo> SetEnabledAsync(string id, bool enabled) => inner.SetEnabledAsync(id, enabled);

    public Task<PollStatistics> GetStatisticsAsync() => inner.GetStatisticsAsync();

    public Task<PollBinding> BindSharedAsync(string name, object? arguments = null) =>
        inner.BindSharedAsync(name, arguments);

    public Task<PollBinding> BindToUserAsync(string name, object? arguments = null, ClaimsPrincipal? user = null) =>
        inner.BindToUserAsync(name, arguments, user);

    public Task<PollBinding> BindToComponentAsync(string name, ComponentRef component, object? arguments = null) =>
        inner.BindToComponentAsync(name, component, arguments);
}
