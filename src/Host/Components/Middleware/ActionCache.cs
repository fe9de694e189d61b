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
    private readonly ConcurrentDictionary<string, (long StartedAt, Lazy<Task<ActionOutput>> Run)> _running = new();

    public static string TagOf(string tag) => $"action {Hashes.Short(tag)}";

    public async Task<ActionOutput> GetAsync(string key, string[] tags, TimeSpan fresh, TimeSpan stale, ActionCall call)
    {
        if (!cache.TryGet<Entry>(key, out var entry))
        {
            return await LoadAsync(key, tags, fresh + stale, call);
        }

        if (time.GetElapsedTime(entry.LoadedAt) > fresh && !_running.ContainsKey(key))
        {
            var operation = $"{call.Instance.Definition.Name}.{call.Action}";
            _ = LoadAsync(key, tags, fresh + stale, call)
                .ContinueWith(
                    failed => errors.Handle(failed.Exception!.InnerException!, new(operation, "cache")),
                    CancellationToken.None,
                    TaskContinuationOptions.OnlyOnFaulted,
                    TaskScheduler.Default
                );
        }

        return entry.Output;
    }

    private async Task<ActionOutput> LoadAsync(string key, string[] tags, TimeSpan lifetime, ActionCall call)
    {
        // A run that began before an invalidation is of no use to those who come after it.
        var now = cache.Now;
        var mine = (now, new Lazy<Task<ActionOutput>>(() => Task.Run(() => RunAsync(key, tags, lifetime, call, now))));
        var shared = _running.AddOrUpdate(key, mine, (_, other) =>
            cache.IsCurrent(other.StartedAt, tags) ? other : mine
        );
        try
        {
            return await shared.Run.Value;
        }
        finally
        {
            _running.TryRemove(KeyValuePair.Create(key, shared));
        }
    }

    // The run may outlive its caller's request, and what it reads must be committed.
    private async Task<ActionOutput> RunAsync(
        string key,
        string[] tags,
        TimeSpan lifetime,
        ActionCall call,
        long startedAt
    )
    {
        await using var scope = scopes.CreateAsyncScope();
        var instance = call.Instance with { Http = null };
        var own = new ActionCall(instance, call.Definition, new(call.Arguments), new(), scope.ServiceProvider)
        {
            Live = new(instance, scope.ServiceProvider) { State = call.Live!.State },
        };
        var output = (await ComponentCalls.InvokeAsync(own, scope.ServiceProvider)).Output;
        var result = own.Live.Show(output.Result);
        cache.Set(
            key,
            new Entry(output = output with { Result = result }, time.GetTimestamp()),
            startedAt,
            tags,
            lifetime,
            result.GetRawText().Length
        );
        return output;
    }

    private sealed record Entry(ActionOutput Output, long LoadedAt);
}
