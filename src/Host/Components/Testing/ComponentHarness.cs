using System.Runtime.CompilerServices;
using System.Security.Claims;

namespace Tandem.Host;

/// <summary>Starts tests of components.</summary>
public static class ComponentHarness
{
    /// <summary>
    /// Mounts a new instance in one transaction on the app's database, which is rolled back when the harness is
    /// disposed.
    /// </summary>
    /// <param name="services">Those of an app that has started.</param>
    /// <param name="component">The component's name.</param>
    /// <param name="data">Its initial data.</param>
    /// <param name="user">Whom the guards judge. The default is a user without roles or permissions.</param>
    public static async Task<ComponentHarness<TState>> MountForTestAsync<TState>(
        this IServiceProvider services,
        string component,
        object? data = null,
        ClaimsPrincipal? user = null
    )
        where TState : class
    {
        user ??= new ClaimsPrincipal(new ClaimsIdentity([new Claim("sub", "tester")], "Test"));
        var caller = services.GetRequiredService<RequestAuthorizer>().FromUser(user, Credential.Bearer, null);

        var instances = services.GetRequiredService<InstanceResolver>();
        var definition = await instances.RequireComponentAsync(component, caller: null, services);
        var owner = definition.Options.Shared ? null : caller.Id;
        var instance = new Instance(definition, $"test-{Guid.NewGuid():N}", owner, caller);

        var harness = new ComponentHarness<TState>(services, instance);
        try
        {
            await harness.MountAsync(data);
            return harness;
        }
        catch
        {
            await harness.DisposeAsync();
            throw;
        }
    }
}

/// <summary>
/// One instance under test. Guards, middleware, validation and handlers inside the transaction run as they do for a
/// request. Nothing is committed, so no job runs. A call that fails throws, and leaves everything as it was.
/// </summary>
public sealed class ComponentHarness<TState> : IAsyncDisposable
    where TState : class
{
    private readonly AsyncServiceScope _scope;
    private readonly Instance _instance;
    private readonly UnitOfWork _work;

    // The log entries, jobs and component events that the calls have produced, in order.
    private readonly List<object> _observed = [];

    internal ComponentHarness(IServiceProvider services, Instance instance)
    {
        _scope = services.CreateWorkScope(WorkOwner.Test(_observed.Add));
        _instance = instance;
        _work = _scope.ServiceProvider.GetRequiredService<UnitOfWork>();
    }

    /// <summary>The state after the last call, with its server-only properties.</summary>
    public TState State => (TState)Live.State;

    /// <summary>Its version.</summary>
    public long Version => Live.Version;

    /// <summary>The events that have been published, raised or broadcast so far.</summary>
    public IReadOnlyList<ComponentEvent> Events => [.. _observed.Select(AsEvent).OfType<ComponentEvent>()];

    /// <summary>The jobs that have been enqueued so far.</summary>
    public IReadOnlyList<EnqueuedJob> Jobs => [.. _observed.OfType<NewJob>().Select(ToEnqueuedJob)];

    /// <summary>The scope, in which the calls' uncommitted writes can be read.</summary>
    public IServiceProvider Services => _scope.ServiceProvider;

    internal LiveComponent Live { get; private set; } = null!;

    private ActionInvoker Calls => Services.GetRequiredService<ActionInvoker>();

    /// <summary>Calls an action, with an object that has its parameters.</summary>
    public Task<ActionOutput> CallAsync(string action, object? parameters = null) =>
        RunAsync(() => Calls.CallAsync(_instance, action, CallArguments.From(parameters, Services)));

    /// <summary>Patches bindable properties.</summary>
    public Task PatchAsync(object values)
    {
        return RunAsync(async () =>
        {
            var live = await Calls.PatchAsync(
                _instance,
                _instance.Definition.Values.ToElement(values),
                expected: default
            );
            return (live, new ActionOutput());
        });
    }

    /// <summary>The view's HTML, or one fragment's. Components inside it are left as empty elements.</summary>
    public async Task<string> RenderAsync(string? fragment = null)
    {
        var (html, fragments) = await ViewRenderer.RenderAsync(Live, fragment is null ? null : [fragment], Services);
        if (fragment is null)
        {
            return html!;
        }

        if (fragments is null)
        {
            throw new InvalidOperationException($"The view has no fragment '{fragment}':\n{html}");
        }

        return fragments[fragment];
    }

    /// <summary>Throws unless a reader would see this text in the view, or in one fragment.</summary>
    public async Task AssertSeesAsync(string text, string? fragment = null)
    {
        var visibleText = HtmlText.VisibleTextOf(await RenderAsync(fragment));
        if (!visibleText.Contains(text, StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"'{text}' is not in: {visibleText}");
        }
    }

    /// <summary>
    /// Throws unless the view is as in <c>Snapshots/name.html</c> beside the test's source file, whatever its
    /// indentation. What it is instead is written to <c>name.received.html</c>; rename that to accept it.
    /// </summary>
    public async Task AssertSnapshotAsync(string name, [CallerFilePath] string testFile = "")
    {
        var path = Path.Combine(Path.GetDirectoryName(testFile)!, "Snapshots", name);
        var snapshotFile = $"{path}.html";

        // The instance's name is random, so a snapshot has a fixed one in its place.
        var rendered = await RenderAsync();
        var html = HtmlText.Normalize(rendered.Replace(_instance.Name, "test", StringComparison.Ordinal));
        if (File.Exists(snapshotFile) && HtmlText.Normalize(await File.ReadAllTextAsync(snapshotFile)) == html)
        {
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await File.WriteAllTextAsync($"{path}.received.html", html);
        throw new InvalidOperationException(
            $"The view differs from {snapshotFile}, or that is missing. It is now as in {name}.received.html:\n{html}"
        );
    }

    /// <summary>Rolls everything back.</summary>
    public ValueTask DisposeAsync() => _scope.DisposeAsync();

    internal Task MountAsync(object? data)
    {
        return RunAsync(async () =>
        {
            await _instance.Definition.Guard.RequireAsync(_instance, Services);
            var repository = Services.GetRequiredService<ComponentRepository>();
            var live = await repository.GetOrMountAsync(_instance, CallArguments.From(data, Services));
            return (live, new ActionOutput());
        });
    }

    private static ComponentEvent? AsEvent(object observed)
    {
        if (observed is LogEntry published)
        {
            return new ComponentEvent(published.Name, TandemJson.ParseElement(published.Data!));
        }

        return observed as ComponentEvent;
    }

    private static EnqueuedJob ToEnqueuedJob(NewJob job) =>
        new(job.Kind, job.Queue, TandemJson.ParseElement(TypedCall.FromArguments(job.Arguments).Args));

    /// <summary>Runs a call under a savepoint, so that one that fails leaves no writes, events or jobs.</summary>
    private async Task<ActionOutput> RunAsync(Func<Task<(LiveComponent Live, ActionOutput Output)>> call)
    {
        var observedBefore = _observed.Count;
        try
        {
            var (live, output) = await _work.NestAsync(call);
            Live = live;
            _observed.AddRange(live.RaisedEvents);
            return output;
        }
        catch
        {
            _observed.RemoveRange(observedBefore, _observed.Count - observedBefore);
            throw;
        }
    }
}
