using System.Security.Claims;

namespace Tandem.Host;

/// <summary>Starts tests of components.</summary>
public static class ComponentHarness
{
    /// <summary>Mounts a new instance in one transaction on the app's database, which is rolled back when the harness is disposed.</summary>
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
        var caller = services
            .GetRequiredService<RequestAuthorizer>()
            .FromUser(user ?? new(new ClaimsIdentity([new("sub", "tester")], "Test")), Credential.Bearer, null);
        var definition = await services.GetRequiredService<Instances>().RequireAsync(component, null, services);
        var harness = new ComponentHarness<TState>(
            services,
            new(definition, $"test-{Guid.NewGuid():N}", definition.Options.Shared ? null : caller.Id, caller)
        );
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
/// One instance under test. Guards, middleware, validation and handlers inside the transaction run as they do for a request.
/// Nothing is committed, so no job runs. A call that fails throws, and leaves everything as it was.
/// </summary>
public sealed class ComponentHarness<TState> : IAsyncDisposable
    where TState : class
{
    private readonly AsyncServiceScope _scope;
    private readonly Instance _instance;
    private readonly UnitOfWork _work;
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
    public IReadOnlyList<ComponentEvent> Events =>
        [
            .. _observed
                .Select(seen =>
                    seen is LogEntry logged
                        ? new(logged.Name, TandemJson.Element(logged.Data!))
                        : seen as ComponentEvent
                )
                .OfType<ComponentEvent>(),
        ];

    /// <summary>The jobs that have been enqueued so far.</summary>
    public IReadOnlyList<EnqueuedJob> Jobs =>
        [
            .. _observed
                .OfType<NewJob>()
                .Select(job => new EnqueuedJob(
                    job.Kind,
                    job.Queue,
                    TandemJson.Element(TypedCall.FromArguments(job.Arguments).Args)
                )),
        ];

    /// <summary>The scope, in which the calls' uncommitted writes can be read.</summary>
    public IServiceProvider Services => _scope.ServiceProvider;

    internal LiveComponent Live { get; private set; } = null!;

    /// <summary>Calls an action, with an object that has its parameters.</summary>
    public Task<ActionOutput> CallAsync(string action, object? parameters = null) =>
        RunAsync(() =>
            Services
                .GetRequiredService<ComponentCalls>()
                .CallAsync(_instance, action, CallArguments.From(parameters, Services))
        );

    /// <summary>Patches bindable properties.</summary>
    public Task PatchAsync(object values) =>
        RunAsync(async () =>
            (
                await Services
                    .GetRequiredService<ComponentCalls>()
                    .PatchAsync(_instance, _instance.Definition.Values.ToElement(values), default),
                new()
            )
        );

    /// <summary>The view's HTML, or one fragment's. Components inside it are left as empty elements.</summary>
    public async Task<string> RenderAsync(string? fragment = null)
    {
        var (html, fragments) = await ViewRenderer.RenderAsync(Live, fragment is null ? null : [fragment], Services);
        return fragment is null
            ? html!
            : fragments?[fragment]
                ?? throw new InvalidOperationException($"The view has no fragment '{fragment}':\n{html}");
    }

    /// <summary>Throws unless a reader would see this text in the view, or in one fragment.</summary>
    public async Task AssertSeesAsync(string text, string? fragment = null)
    {
        var seen = HtmlText.Of(await RenderAsync(fragment));
        _ = seen.Contains(text, StringComparison.Ordinal)
            ? seen
            : throw new InvalidOperationException($"'{text}' is not in: {seen}");
    }

    /// <summary>
    /// Throws unless the view is as in <c>Snapshots/name.html</c> beside the test's source file, whatever its indentation. What it is
    /// instead is written to <c>name.received.html</c>; rename that to accept it.
    /// </summary>
    public async Task AssertSnapshotAsync(
        string name,
        [System.Runtime.CompilerServices.CallerFilePath] string testFile = ""
    )
    {
        var path = Path.Combine(Path.GetDirectoryName(testFile)!, "Snapshots", name);
        var html = HtmlText.Tidy((await RenderAsync()).Replace(_instance.Name, "test", StringComparison.Ordinal));
        if (!File.Exists($"{path}.html") || HtmlText.Tidy(await File.ReadAllTextAsync($"{path}.html")) != html)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await File.WriteAllTextAsync($"{path}.received.html", html);
            throw new InvalidOperationException(
                $"The view differs from {path}.html, or that is missing. It is now as in {name}.received.html:\n{html}"
            );
        }
    }

    /// <summary>Rolls everything back.</summary>
    public ValueTask DisposeAsync() => _scope.DisposeAsync();

    internal Task MountAsync(object? data) =>
        RunAsync(async () =>
        {
            await _instance.Definition.Guard.RequireAsync(_instance, Services);
            return (
                await Services
                    .GetRequiredService<ComponentKeeper>()
                    .ReadAsync(_instance, CallArguments.From(data, Services)),
                new()
            );
        });

    private async Task<ActionOutput> RunAsync(Func<Task<(LiveComponent Live, ActionOutput Output)>> call)
    {
        var before = _observed.Count;
        try
        {
            (Live, var output) = await _work.NestAsync(call);
            _observed.AddRange(Live.Raised);
            return output;
        }
        catch
        {
            _observed.RemoveRange(before, _observed.Count - before);
            throw;
        }
    }
}
