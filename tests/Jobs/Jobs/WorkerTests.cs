using System.Collections.Concurrent;
using Dapper;
using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;

namespace Tandem.Tests;

public sealed class WorkerTests
{
    private static readonly AsyncLocal<string> Tenant = new();

    [Fact]
    public async Task Jobs_that_await_hold_no_thread_and_leave_room_for_another_queue()
    {
        var filter = new TenantFilter();
        var gate = new Gate();
        await using var node = await StartAsync(gate, filter, "Jobs:Workers=");
        await node.EnqueueAllAsync(
            Enumerable.Repeat(new { kind = "waiter", queue = "slow" }, JobSlots.DefaultWorkers + 50)
        );
        await Eventually(() => gate.Threads.Count == JobSlots.DefaultWorkers);

        await node.WaitForJobAsync("succeeded", await node.EnqueueAsync(new { kind = "noop", queue = "idle" }));
        Assert.Equal(JobSlots.DefaultWorkers, gate.Threads.Count);
        Assert.InRange(gate.Threads.Distinct().Count(), 1, JobSlots.Threads + JobSlots.ReserveSlots);

        gate.Opened.SetResult();
        await node.WaitForJobCountAsync("slow", "succeeded", JobSlots.DefaultWorkers + 50);
        Assert.Equal(JobSlots.DefaultWorkers + 51, filter.Performed.Count);
        Assert.All(filter.Performed, call => Assert.Equal("acme on a server", call));
    }

    [Theory]
    [InlineData("", JobSlots.Threads)]
    [InlineData("120", 120)]
    public async Task Jobs_that_block_run_as_many_at_once_as_there_are_threads_or_workers(string workers, int atOnce)
    {
        var gate = new Gate();
        await using var node = await StartAsync(gate, filter: null, $"Jobs:Workers={workers}");
        await node.EnqueueAllAsync(
            Enumerable.Repeat(
                new
                {
                    kind = "waiter",
                    queue = "slow",
                    args = new { blocks = true },
                },
                150
            )
        );
        await Eventually(() => gate.Threads.Count == atOnce);

        // The others have not been started, so another node can take them.
        await node.WaitForJobCountAsync("slow", "queued", 150 - atOnce);
        gate.Opened.SetResult();
        await node.WaitForJobCountAsync("slow", "succeeded", 150);
    }

    [Fact]
    public async Task A_server_filter_can_cancel_a_typed_job_or_handle_its_failure()
    {
        var filter = new DecidingFilter();
        await using var node = await StartAsync(new Gate(), filter);

        var cancelled = await node.WaitForJobAsync("cancelled", await node.EnqueueAsync(new { kind = "noop" }));
        var handled = await node.WaitForJobAsync(
            "succeeded",
            await node.EnqueueAsync(new { kind = "probe", args = new { publish = "undone", failures = 9 } })
        );

        Assert.Equal($"Canceled by filter '{nameof(DecidingFilter)}'", cancelled["reason"]);
        Assert.Single(handled.Attempts("state"));
        Assert.IsType<InvalidOperationException>(Assert.IsType<JobPerformanceException>(filter.Failure).InnerException);
        Assert.Equal("left by the filter", filter.ItemInStateChange);
        Assert.Empty((await node.GetAsync("/api/events?name=undone")).Items);
    }

    [Fact]
    public async Task Under_an_old_snapshot_an_old_job_that_comes_back_runs_and_the_log_keeps_its_order()
    {
        await using var node = await Node.StartAsync();
        await node.PostAsync("/api/queues/default/pause");
        var old = await node.EnqueueAsync(new { kind = "noop" });
        await using var report = await node.Database.Sql.Unpooled.OpenAsync();
        await report.ExecuteAsync("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM tandem.job_queue");
        await node.Database.Sql.ExecuteAsync(
            """
            INSERT INTO tandem.job_queue (job_id, queue, rank, admitted) SELECT -n, 'gone', 0, true FROM generate_series(1, 30000) AS n;
            DELETE FROM tandem.job_queue WHERE queue = 'gone'
            """
        );
        var newer = await node.EnqueueAsync(new { kind = "noop", queue = "other" });
        await node.WaitForJobAsync("succeeded", newer);
        var bound = ClaimStore.CreateBoundOnReadyJobs();
        Assert.Equal(
            newer,
            $"{bound.Refresh(node.Database.Sql, () => ClaimStore.FindFirstReadyId(new QueueSelection([])))}"
        );
        bound.Expire();
        Assert.Equal(7, bound.Refresh(node.Database.Sql, () => new Statement("SELECT 7::bigint")));

        await node.PostAsync("/api/queues/default/resume");
        await node.WaitForJobAsync("succeeded", old);

        // This event has the lowest id, and commits after the log has moved past it.
        await using var scope = node.Services.CreateAsyncScope();
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        await scope.ServiceProvider.GetRequiredService<IEvents>().PublishAsync("step", 2);
        await work.GetConnectionAsync();
        await node.PostAsync("/api/events", new { name = "step", data = 1 });
        Assert.Single((await node.GetAsync("/api/events?name=step")).Items);
        await work.CommitAsync();
        await node.PostAsync("/api/events", new { name = "step", data = 3 });
        Assert.Equal(
            [1, 2, 3],
            (await node.GetAsync("/api/events?name=step")).Items.Select(item => (int)item!["data"]!)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("q060")]
    [InlineData("q125")]
    [InlineData("z")]
    public async Task A_claim_finds_open_queues_behind_many_paused_ones_wherever_it_starts(string beforeQueue)
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await database.Sql.ExecuteAsync(
            """
            INSERT INTO tandem.job_queue (job_id, queue, rank, admitted) SELECT n, 'q' || to_char(n, 'FM000'), 0, true FROM generate_series(1, 250) AS n;
            INSERT INTO tandem.queue (name, paused) SELECT queue, true FROM tandem.job_queue WHERE job_id NOT IN (1, 60, 125, 250)
            """
        );
        var request = new ClaimRequest(10, TestTimeout, new QueueSelection([]), [], 0) { BeforeQueue = beforeQueue };

        var (jobs, _) = ClaimStore.Claim(database.Sql, request);

        Assert.Equal([1, 60, 125, 250], jobs.Select(job => job.Id).Order());
    }

    [Fact]
    public async Task Claims_go_round_more_busy_queues_than_one_of_them_looks_at()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await database.Sql.ExecuteAsync(
            "INSERT INTO tandem.job_queue (job_id, queue, rank, admitted) SELECT n, 'q' || n % 120, 0, true FROM generate_series(1, 24000) AS n"
        );
        var cursor = new ClaimCursor(database.Sql, () => new QueueSelection([]));
        var request = new ClaimRequest(50, TestTimeout, new QueueSelection([]), [], 0);

        var claimed = Enumerable.Range(0, 120).SelectMany(_ => cursor.Claim(request).Jobs);

        Assert.Equal(120, claimed.Select(job => job.Queue).Distinct().Count());
    }

    private static Task<Node> StartAsync(Gate gate, object? filter, params string[] settings) =>
        Node.StartAsync(
            new NodeOptions
            {
                Settings = settings,
                Tandem = tandem => tandem.AddType(typeof(WaiterHandler)),
                Build = builder =>
                {
                    var filters = filter is null ? [] : new JobFilterCollection { filter };
                    builder.Services.AddSingleton(gate);
                    builder.Services.AddSingleton<IJobFilterProvider>(
                        new JobFilterProviderCollection(JobFilterProviders.Providers, filters)
                    );
                },
            }
        );

    [Job("waiter", OpenToRest = true)]
    private sealed record Waiter(bool Blocks = false);

    private sealed class Gate
    {
        public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>The thread on which each job has begun.</summary>
        public ConcurrentQueue<int> Threads { get; } = new();
    }

    private sealed class WaiterHandler(Gate gate) : IJobHandler<Waiter>
    {
        public async Task HandleAsync(Waiter args, JobContext job, CancellationToken cancellationToken)
        {
            gate.Threads.Enqueue(Environment.CurrentManagedThreadId);
            if (args.Blocks)
            {
                gate.Opened.Task.Wait(cancellationToken);
            }

            await gate.Opened.Task.WaitAsync(cancellationToken);
        }
    }

    private sealed class TenantFilter : IServerFilter
    {
        public ConcurrentQueue<string> Performed { get; } = new();

        public void OnPerforming(PerformingContext context) => Tenant.Value = "acme";

        public void OnPerformed(PerformedContext context) =>
            Performed.Enqueue($"{Tenant.Value} on {(context.ServerId is null ? "no" : "a")} server");
    }

    private sealed class DecidingFilter : IServerFilter, IServerExceptionFilter, IElectStateFilter
    {
        public Exception? Failure { get; private set; }

        public object? ItemInStateChange { get; private set; }

        public void OnPerforming(PerformingContext context)
        {
            context.Canceled = context.BackgroundJob.Job.Args[0] is "noop";
            context.Items["note"] = "left by the filter";
        }

        public void OnPerformed(PerformedContext context) { }

        public void OnServerException(ServerExceptionContext filterContext)
        {
            Failure = filterContext.Exception;
            filterContext.ExceptionHandled = true;
        }

        public void OnStateElection(ElectStateContext context) => ItemInStateChange = context.CustomData?["note"];
    }
}
