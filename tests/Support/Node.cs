using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Tandem.Tests;

internal sealed record NodeOptions
{
    /// <summary>Each as <c>Key=value</c>, under <c>Tandem:</c>.</summary>
    public string[] Settings { get; init; } = [];

    /// <summary>Another node's database to share, instead of a fresh one.</summary>
    public TestDatabase? Database { get; init; }

    public string ConnectionSettings { get; init; } = "";

    public string Environment { get; init; } = "Production";

    public Action<WebApplicationBuilder>? Build { get; init; }

    public Action<TandemBuilder>? Tandem { get; init; }

    /// <summary>Gets what <c>MapTandem</c> returns.</summary>
    public Action<IEndpointConventionBuilder>? Conventions { get; init; }

    public Action<WebApplication>? Map { get; init; }
}

/// <summary>A whole node inside the test's process: Kestrel on loopback, Hangfire's server, and a database of its own.</summary>
internal sealed class Node : Api, IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly bool _ownsDatabase;
    private readonly LogRecorder _log;

    private Node(WebApplication app, TestDatabase database, bool ownsDatabase, LogRecorder log)
        : base(app.Urls.First(), AdminKey) => (_app, Database, _ownsDatabase, _log) = (app, database, ownsDatabase, log);

    public TestDatabase Database { get; }

    public IServiceProvider Services => _app.Services;

    public IReadOnlyCollection<string> Log => _log.Lines;

    public static Task<Node> StartAsync(params string[] settings) => StartAsync(new NodeOptions { Settings = settings });

    public static async Task<Node> StartAsync(NodeOptions options)
    {
        var database = options.Database ?? await TestCluster.CreateDatabaseAsync();
        string[] settings = [$"Auth:AdminKey={AdminKey}", "Outbound:Allow=127.0.0.1", "Jobs:Workers=8", "Jobs:ShutdownGrace=100ms", .. options.Settings];
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ApplicationName = "TestApp",
            EnvironmentName = options.Environment,
            Args =
            [
                "--hostBuilder:reloadConfigOnChange=false", "--urls=http://127.0.0.1:0", $"--ConnectionStrings:Postgres={database.ConnectionString};{options.ConnectionSettings}",
                .. settings.Select(setting => $"--Tandem:{setting}"),
            ],
        });
        var log = new LogRecorder();
        builder.Logging.ClearProviders().AddProvider(log).AddFilter("Microsoft", LogLevel.Warning);
        options.Build?.Invoke(builder);
        var app = builder.AddTandem(options.Tandem).Build();
        var routes = app.MapTandem();
        options.Conventions?.Invoke(routes);
        options.Map?.Invoke(app);
        try
        {
            await app.StartAsync();
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }

        return new(app, database, options.Database is null, log);
    }

    public Task<Node> StartPeerAsync(params string[] settings) => StartAsync(new NodeOptions { Database = Database, Settings = settings });

    /// <summary>Runs library calls in a scope and commits its unit of work.</summary>
    public async Task<T> CommitAsync<TService, T>(Func<TService, Task<T>> action)
        where TService : notnull
    {
        await using var scope = Services.CreateAsyncScope();
        var result = await action(scope.ServiceProvider.GetRequiredService<TService>());
        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CommitAsync();
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        foreach (var line in Log.Take(200))
        {
            TestContext.Current.TestOutputHelper?.WriteLine(StorableText.Clip(line, 3000));
        }

        if (_ownsDatabase)
        {
            await Database.DisposeAsync();
        }
    }
}

internal sealed class LogRecorder : ILoggerProvider, ILogger
{
    public ConcurrentQueue<string> Lines { get; } = new();

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Lines.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");

    public void Dispose()
    {
    }
}

/// <summary>One node for all the tests of a class, which keep out of each other's way by their names.</summary>
public sealed class SharedNode : IAsyncLifetime
{
    internal Node Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Node = await Node.StartAsync();

    public ValueTask DisposeAsync() => Node.DisposeAsync();
}
