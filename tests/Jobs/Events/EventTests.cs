using System.Collections.Concurrent;

namespace Tandem.Tests;

public sealed class EventTests(SharedNode shared) : IClassFixture<SharedNode>, IDisposable
{
    private readonly Node _node = shared.Node;
    private readonly ConcurrentQueue<string> _seen = new();
    private readonly List<IDisposable> _handlers = [];

    public interface IBilled
    {
        decimal Total { get; }
    }

    public void Dispose() => _handlers.ForEach(handler => handler.Dispose());

    [Fact]
    public async Task Handlers_run_by_priority_match_by_type_or_name_and_can_stop_the_rest()
    {
        On((IBilled billed) => billed.Total * 2, new() { Priority = 1 });
        On((OrderPaid _) => "first, and only once", new() { Priority = 9, Once = true });
        On((EventContext context) => context.Name, new() { Name = "order:*" });
        On(
            (EventContext context) => context.StopPropagation(),
            new()
            {
                Name = "*",
                Priority = 5,
                When = context => context.Data is OrderPaid { Total: 0 },
            }
        );

        Assert.Equal(["first, and only once", 6m, "order:paid"], (await PublishAsync(new OrderPaid(3))).Results);
        Assert.Equal([8m, "order:paid"], (await PublishAsync(new OrderPaid(4))).Results);
        Assert.True(await PublishAsync(new OrderPaid(0)) is { WasStopped: true, Results: [], Id: not null });
    }

    [Theory]
    [InlineData(Delivery.InTransaction)]
    [InlineData(Delivery.AfterCommit)]
    [InlineData(Delivery.Durable)]
    public async Task Nothing_is_kept_of_an_event_that_is_rolled_back(Delivery delivery)
    {
        var name = $"undone.{delivery}";
        On(
            (OrderPaid paid, IState state) => state.ApplyAsync(name, StateAction.Append, value: paid.Total),
            new()
            {
                Name = name,
                Delivery = delivery,
                Id = name,
            }
        );
        (
            await _node.PostAsync(
                "/api/batch",
                new { operations = new object[] { new { @event = new { name, data = new { total = 1 } } }, new { } } }
            )
        ).AssertStatus(400);
        await _node.CommitAsync(
            async (IServiceProvider scope) =>
            {
                var events = scope.GetRequiredService<IEvents>();
                await Assert.ThrowsAsync<TimeoutException>(() =>
                    scope
                        .GetRequiredService<UnitOfWork>()
                        .NestAsync<int>(async () =>
                        {
                            await events.PublishAsync(name, new OrderPaid(2));
                            throw new TimeoutException();
                        })
                );
                events.Publish(name, new OrderPaid(3));
                return 0;
            }
        );

        Assert.Equal(
            "[3]",
            (await Eventually(() => _node.GetAsync($"/api/state/{name}"), reply => reply.Status == 200)).Text
        );
        Assert.Single((await _node.GetAsync($"/api/events?name={name}")).Items);
    }

    [Fact]
    public async Task A_handler_in_the_transaction_fails_its_publisher_and_one_after_the_commit_fails_alone()
    {
        On(void () => throw new InvalidOperationException("The handler broke."), new() { Name = "fails.inside" });
        On(
            void () => throw new InvalidOperationException("The late handler broke."),
            new()
            {
                Name = "fails.*",
                Delivery = Delivery.AfterCommit,
                Priority = 1,
            }
        );
        On(
            (EventContext context) => _seen.Enqueue(context.Name),
            new() { Name = "fails.*", Delivery = Delivery.AfterCommit }
        );

        (await _node.PostAsync("/api/events", new { name = "fails.inside" })).AssertStatus(500);
        (await _node.PostAsync("/api/events", new { name = "fails.after" })).AssertStatus(201);
        Assert.Equal(["fails.after"], _seen);
        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern => (string?)pattern!["title"] == "The late handler broke.")
        );
    }

    [Fact]
    public async Task A_durable_handler_is_retried_and_gets_the_event_as_its_own_type()
    {
        On(
            (IBilled billed) =>
            {
                _seen.Enqueue($"{billed}");
                if (_seen.Count < 3)
                {
                    throw new TimeoutException();
                }

                return "done";
            },
            new()
            {
                Delivery = Delivery.Durable,
                Id = "flaky",
                Queue = "flaky",
                Retry = new() { Strategy = Backoff.Immediate },
            }
        );
        await PublishAsync(new OrderPaid(7));
        await _node.WaitForJobCountAsync("flaky", "succeeded", 1);
        Assert.Equal(Enumerable.Repeat($"{new OrderPaid(7)}", 3), _seen);
    }

    [Fact]
    public async Task A_loop_of_events_ends_in_an_error_that_names_it()
    {
        On((IEvents events) => events.Publish("pong"), new() { Name = "ping" });
        On((IEvents events) => events.PublishAsync("ping"), new() { Name = "pong" });
        (await _node.PostAsync("/api/events", new { name = "ping" })).AssertProblem(
            500,
            "EVENT001",
            "ping → pong → ping"
        );
        Assert.Empty((await _node.GetAsync("/api/events?name=p*ng")).Items);
    }

    [Fact]
    public async Task Marked_methods_middleware_and_the_lifecycle()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddSingleton(_seen),
                Tandem = tandem =>
                    tandem
                        .AddType(typeof(Marked))
                        .AddEventMiddleware(context =>
                        {
                            context.Name = context.Name.ToLowerInvariant();
                            if (context.Name.StartsWith("debug:", StringComparison.Ordinal))
                            {
                                context.Drop();
                            }

                            return Task.CompletedTask;
                        }),
            }
        );
        await node.PostAsync("/api/events", new { name = "ORDER:PAID", data = new { total = 500 } });
        await Eventually(() => _seen.Count == 4);
        Assert.Equal(["started", "POST", "large 500", "201"], _seen);

        await node.PostAsync("/api/events", new { name = "order:paid", data = new { total = 5 } });
        Assert.Null((await node.PostAsync("/api/events", new { name = "debug:x" })).AssertStatus(201)["id"]);
        (await node.PostAsync("/api/events", new { name = "order:paid", data = new { total = "much" } })).AssertProblem(
            400,
            "VAL001",
            "total"
        );
        Assert.Equal(
            ["order:paid", "order:paid"],
            (await node.GetAsync("/api/events")).Items.Select(item => (string?)item!["name"])
        );
        Assert.DoesNotContain("large 5", _seen);
    }

    [Fact]
    public void A_method_that_cannot_be_a_handler_is_named_with_the_reason()
    {
        using var app = new OfflineServices(tandem => tandem.AddType(typeof(Unusable)));
        Assert.Contains(
            "Unusable.Handle cannot be an event handler: it is not public",
            Assert.Throws<TandemException>(app.Get<EventBus>).Message
        );
    }

    private void On(Delegate handler, HandlerOptions options) =>
        _handlers.Add(_node.Services.GetRequiredService<EventBus>().On(handler, options));

    private Task<Publication> PublishAsync(object @event) =>
        _node.CommitAsync((IEvents events) => events.PublishAsync(@event));

    [Event("order:paid")]
    public sealed record OrderPaid(decimal Total) : IBilled;

    private sealed class Marked(ConcurrentQueue<string> seen)
    {
        public static bool IsLarge(OrderPaid paid) => paid.Total > 100;

        [OnEvent("order:paid", When = nameof(IsLarge))]
        public void Large(OrderPaid paid) => seen.Enqueue($"large {paid.Total}");

        [OnEvent]
        public void Started(ApplicationStarted _) => seen.Enqueue("started");

        [OnEvent]
        public void Before(RequestStarting request) => seen.Enqueue(request.Context.Request.Method);

        [OnEvent("POST")]
        public void After(RequestFinished request) => seen.Enqueue($"{request.Context.Response.StatusCode}");
    }

    private static class Unusable
    {
        [OnEvent]
        internal static void Handle(OrderPaid _) { }
    }
}
