using System.Collections.Concurrent;

namespace Tandem.Host;

/// <summary>The results of cached actions. Callers who miss together share one run.</summary>
internal sealed class ActionCache(
    ClusterCache cache,
    IServiceScopeFactory scopes,
    ErrorHandler errors,
    TimeProvider time
)
{
    private readonly ConcurrentDictionary<string, SharedRun> _running = new();

    public static string TagOf(string tag) => $"action {Hashes.ShortSha256(tag)}";

    /// <summary>A result that is no longer fresh is still served for a while, as a new one is fetched.</summary>
    public async Task<ActionOutput> GetAsync(
        string key,
        string[] tags,
        TimeSpan freshFor,
        TimeSpan staleFor,
        ActionCall call
    )
    {
        if (!cache.TryGet<Entry>(key, out var entry))
        {
            return await LoadAsync(key, tags, freshFor + staleFor, call);
        }

        if (time.GetElapsedTime(entry.LoadedAt) > freshFor && !_running.ContainsKey(key))
        {
            ReloadInBackground(key, tags, freshFor + staleFor, call);
        }

        return entry.Output;
    }

    private void ReloadInBackground(string key, string[] tags, TimeSpan lifetime, ActionCall call)
    {
        var operation = call.OperationName;
        var reload = LoadAsync(key, tags, lifetime, call);
        _ = reload.ContinueWith(
            failed => errors.Handle(failed.Exception!.InnerException!, new ErrorOrigin(operation, "cache")),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted,
            TaskScheduler.Default
        );
    }

    private async Task<ActionOutput> LoadAsync(string key, string[] tags, TimeSpan lifetime, ActionCall call)
    {
        // Lazy, so that the action runs only if this is the run that goes into the dictionary.
        var now = cache.NextSequenceNumber;
        var output = new Lazy<Task<ActionOutput>>(() => Task.Run(() => RunAsync(key, tags, lifetime, call, now)));
        var newRun = new SharedRun(now, output);

        // A run that began before an invalidation is of no use to callers who come after it.
        var run = _running.AddOrUpdate(key, newRun, (_, existing) =>
            cache.IsCurrent(existing.StartedAt, tags) ? existing : newRun
        );
        try
        {
            return await run.Output.Value;
        }
        finally
        {
            // Removes only this run, and not a newer one that has replaced it.
            _running.TryRemove(KeyValuePair.Create(key, run));
        }
    }

    // The run has its own scope, since it may outlive its caller's request and must read only committed data.
    private async Task<ActionOutput> RunAsync(
        string key,
        string[] tags,
        TimeSpan lifetime,
        ActionCall call,
        long startedAt
    )
    {
        await using var scope = scopes.CreateAsyncScope();
        var services = scope.ServiceProvider;
        var instance = call.Instance with { Http = null };
        var arguments = new Dictionary<string, object?>(call.Arguments);
        var live = new LiveComponent(instance, services) { State = call.Live!.State };
        var detachedCall = new ActionCall(instance, call.Definition, arguments, new FieldErrors(), services)
        {
            Live = live,
        };

        var (_, output) = await ActionInvoker.InvokeAsync(detachedCall, services);

        var result = live.ToPublicJson(output.Result);
        var entry = new Entry(output with { Result = result }, time.GetTimestamp());
        cache.Set(key, entry, startedAt, tags, lifetime, result.GetRawText().Length);
        return entry.Output;
    }

    private sealed record Entry(ActionOutput Output, long LoadedAt);

    private readonly record struct SharedRun(long StartedAt, Lazy<Task<ActionOutput>> Output);
}
