using Hangfire;
using Hangfire.Client;
using Hangfire.Server;
using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Runs Hangfire's server, with its own workers and schedulers, on worker nodes.</summary>
internal sealed class JobServer(TandemJobStorage storage, NodeRoles roles, IServiceProvider services)
    : IHostedLifecycleService,
        IDisposable
{
    /// <summary>How long jobs get to notice their cancellation once the grace period is over.</summary>
    public static readonly TimeSpan WindUp = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private BackgroundProcessingServer? _server;

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Resolving Hangfire's configuration applies it, which its static API needs on every node.
    public Task StartAsync(CancellationToken cancellationToken) =>
        Task.FromResult(services.GetRequiredService<IGlobalConfiguration>());

    // Jobs are taken only once the whole app has started: a node that cannot bind its port must not hold any.
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        if (roles.Worker)
        {
            _server = CreateServer();
            storage.Dispatcher.Start();
        }

        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        _server?.SendStop();
        storage.Writer.GiveUpAfter(storage.Settings.ShutdownGrace + Tick);
        storage.Dispatcher.Stop();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        _server?.WaitForShutdownAsync(cancellationToken) ?? Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _server?.Dispose();

    private BackgroundProcessingServer CreateServer()
    {
        var settings = storage.Settings;
        string[] queues = settings.Queues.Count > 0 ? [.. settings.Queues] : ["*"];
        var changer = new BackgroundJobStateChanger(storage.Filters);
        var performer = new BackgroundJobPerformer(
            storage.Filters,
            services.GetRequiredService<JobActivator>(),
            TaskScheduler.Default
        );
        IBackgroundProcessDispatcherBuilder[] processes =
        [
            new Worker(queues, performer, new CommitAwareStateChanger(changer)).UseBackgroundPool(settings.Workers),
            .. services.GetServices<ExtraServerProcess>().Select(process => process.Builder),
            new DelayedJobScheduler(Tick, changer).UseBackgroundPool(1),
            new RecurringJobScheduler(
                new BackgroundJobFactory(storage.Filters),
                Tick,
                services.GetRequiredService<ITimeZoneResolver>()
            ).UseBackgroundPool(1),
        ];
        return new(
            storage,
            processes,
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = settings.Workers },
            new BackgroundProcessingServerOptions
            {
                CancellationCheckInterval = Tick,
                StopTimeout = settings.ShutdownGrace,
                ShutdownTimeout = settings.ShutdownGrace + WindUp,
                ServerCheckInterval = TimeSpan.FromMinutes(1),

                // Hangfire's own waits grow to minutes, long after a restarted database is back.
                RetryDelay = _ => Tick,
                RestartDelay = Tick,
            }
        );
    }
}
