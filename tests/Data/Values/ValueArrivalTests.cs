using System.Collections.Concurrent;
using System.Text.Json;

namespace Tandem.Tests.Values;

public sealed class ValueArrivalTests
{
    private readonly Inbox _inbox = new();

    [Fact]
    public async Task Jobs_schedules_subscriptions_and_durable_events_get_their_values_whole()
    {
        await using var node = await StartAsync();
        var sent = Mixed.Sample();
        var id = await node.CommitAsync((IJobs jobs) => jobs.EnqueueAsync(new Carry("job", sent)));
        await node.CommitAsync(
            async (IServiceProvider scope) =>
            {
                await scope
                    .GetRequiredService<ISchedules>()
                    .SaveAsync("tick", new Schedule { Every = TimeSpan.FromSeconds(1) }, new Carry("schedule", sent));
                await scope
                    .GetRequiredService<ISubscriptions>()
                    .SaveAsync("follow", "carried", new Carry("subscription", sent));
                return true;
            }
        );
        await node.CommitAsync((IEvents events) => events.PublishAsync(new Carried(sent)));
        await node.CommitAsync((IEvents events) => events.PublishAsync("by-name", new { value = sent }));

        await Eventually(() => _inbox.Count == 5);
        Assert.All(_inbox.Values, summary => Assert.Equal(sent.Summarize(), summary));
        var job = await node.WaitForJobAsync("succeeded", Numbers.Format(id));
        Assert.Equal(("T9", "T9", "2"), (job["args.value.ticket"], job["result.item1"], job["result.item2.item2"]));
        Assert.Equal("T9", (await node.GetAsync("/api/events?name=carried"))["items.0.data.value.ticket"]);
    }

    [Fact]
    public async Task Documents_and_polls_give_their_values_back_whole()
    {
        await using var node = await StartAsync(tandem =>
            tandem.AddStateRule(
                "derived",
                new()
                {
                    Initial = new { ticket = new TicketId(1) },
                    Derived = { ["next"] = new((TicketId ticket) => new TicketId(ticket.ToNumber() + 1), "ticket") },
                }
            )
        );
        var sent = Mixed.Sample();
        var written = await node.CommitAsync((IState state) => state.SetAsync("mixed", sent));
        await node.CommitAsync((IState state) => state.UpdateAsync<Mixed>("mixed", value => value!));
        Assert.Equal(sent.Summarize(), written.Get<Mixed>()!.Summarize());
        Assert.Equal(
            sent.Summarize(),
            (await node.CommitAsync((IState state) => state.GetAsync<Mixed>("mixed")))!.Summarize()
        );
        Assert.Equal(
            new(2),
            (await node.CommitAsync((IState state) => state.SetAsync("derived", 1, "other"))).Get<TicketId>("next")
        );

        var binding = await node.CommitAsync((IPolls polls) => polls.BindSharedAsync("echo", new { value = sent }));
        Assert.Equal(
            sent.Summarize(),
            (await node.CommitAsync((IPolls polls) => polls.GetValueAsync<Mixed>(binding.Id)))!.Summarize()
        );

        await Eventually(() => _inbox.GetValueOrDefault("poll") == sent.Summarize());

        var sliced = new Box<Animal>(new Dog("Rex", 2));
        await Assert.ThrowsAsync<TandemException>(() =>
            node.CommitAsync((IState state) => state.SetAsync("pet", sliced))
        );
        await Assert.ThrowsAsync<TandemException>(() =>
            node.CommitAsync((IEvents events) => events.PublishAsync("pet", sliced))
        );
        (await node.GetAsync("/api/state/pet")).AssertStatus(404);
    }

    [Fact]
    public async Task A_component_keeps_its_state_whole_and_caches_by_whole_arguments()
    {
        await using var node = await StartAsync();
        var sent = Mixed.Sample();
        await using (var harness = await node.Services.MountForTestAsync<DeskState>("desk"))
        {
            await harness.CallAsync("keep", new { value = sent });
            await harness.CallAsync("move", new { to = (3, 4) });
            Assert.Equal(sent.Summarize(), harness.State.Kept!.Summarize());
            Assert.Equal(sent.Summarize(), harness.State.Sealed!.Summarize());
            Assert.Equal((3, 4), harness.State.Place);
        }

        foreach (var number in new[] { 1, 2 })
        {
            var reply = await node.PostAsync(
                "/api/components/desk:a/actions/swap",
                new { @params = new { pair = new { item1 = number, item2 = 0 } } }
            );
            Assert.Equal(Numbers.Format(number), reply.AssertStatus(200)["result.item2"]);
        }

        var paths = (await node.GetAsync("/openapi/v1.json")).Json["paths"]!;
        var schema = paths["/api/components/desk:{instance}/actions/keep"]!.ToJsonString();
        Assert.Contains("item1", schema);
        Assert.DoesNotContain("isAdmin", schema);
    }

    [Theory]
    [InlineData("""{"isAdmin": true}""")]
    [InlineData("""{"counter": 1}""")]
    [InlineData("""{"scores": [5]}""")]
    public async Task A_REST_caller_cannot_set_what_has_no_public_setter(string json)
    {
        await using var node = await StartAsync();
        var account = JsonNode.Parse(json);
        ApiResponse[] replies =
        [
            await node.PostAsync("/api/jobs", new { kind = "register", args = new { account } }),
            await node.PutAsync(
                "/api/schedules/s",
                new { every = "1h", job = new { kind = "register", args = new { account } } }
            ),
            await node.PostAsync("/api/events", new { name = "registered", data = new { account } }),
            await node.PostAsync("/api/components/desk:a/actions/own", new { @params = new { account } }),
            await node.SendAsync("PATCH", "/api/components/desk:a", new { owner = account }),
        ];
        Assert.All(replies, reply => reply.AssertProblem(400, "VAL001", "own code"));

        var removal = JsonNode.Parse("""{"owner": {"isAdmin": null}}""");
        (await node.SendAsync("PATCH", "/api/components/desk:a", removal)).AssertProblem(400, "VAL001", "own code");
        var patched = (
            await node.SendAsync("PATCH", "/api/components/desk:a", new { owner = new { name = "Bo" } })
        ).AssertStatus(200);
        Assert.Equal(("Bo", "true"), (patched["state.owner.name"], patched["state.owner.isAdmin"]));
        (
            await node.PostAsync(
                "/api/jobs",
                new { kind = "register", args = new { account = new { name = "Bo", greeting = "" } } }
            )
        ).AssertStatus(202);
    }

    [Fact]
    public async Task Each_host_has_its_own_converters_and_borrows_only_those_that_a_type_needs()
    {
        await using var first = await StartAsync();
        await using var second = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder =>
                    builder.Services.ConfigureHttpJsonOptions(json =>
                    {
                        json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseUpper;
                        json.SerializerOptions.Converters.Add(new TicketIdConverter("#"));
                        json.SerializerOptions.Converters.Add(new SeatIdConverter());
                    }),
            }
        );
        var value = new { myTicket = new TicketId(1), seat = new SeatId(2) };
        await first.CommitAsync((IState state) => state.SetAsync("ids", value));
        await second.CommitAsync((IState state) => state.SetAsync("ids", value));
        Assert.Equal("""{"myTicket":"T1","seat":{"value":2}}""", (await first.GetAsync("/api/state/ids")).Text);
        Assert.Equal("""{"myTicket":"#1","seat":{"value":2}}""", (await second.GetAsync("/api/state/ids")).Text);
    }

    [Theory]
    [InlineData(typeof(CarryHandler), "Carry.Value.Ticket")]
    [InlineData(typeof(Listeners), "Carried.Value.Ticket")]
    [InlineData(typeof(Desk), "Mixed.Ticket")]
    public async Task A_declaration_whose_type_cannot_arrive_stops_the_start(Type declaration, string member)
    {
        var refusal = await Assert.ThrowsAsync<TandemException>(() =>
            Node.StartAsync(
                new NodeOptions
                {
                    Build = builder => builder.Services.AddSingleton(_inbox),
                    Tandem = tandem => tandem.AddType(declaration),
                }
            )
        );
        Assert.Contains(member, refusal.Message);
        Assert.Contains("AddJsonConverter", refusal.Message);
    }

    private Task<Node> StartAsync(Action<TandemBuilder>? more = null) =>
        Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddSingleton(_inbox),
                Tandem = tandem =>
                {
                    tandem.AddJsonConverter(new TicketIdConverter());
                    tandem.AddType(typeof(CarryHandler)).AddType(typeof(Listeners)).AddType(typeof(Desk));
                    more?.Invoke(tandem);
                },
                Map = app => app.MapPoll("echo", (Mixed value) => value).Every("1s").With(new() { Event = "echoed" }),
            }
        );

    internal sealed class Inbox : ConcurrentDictionary<string, string>;

    [Job("carry")]
    internal sealed record Carry(string Way, Mixed Value);

    [Job("register", OpenToRest = true)]
    internal sealed record Register(Account Account);

    [Event("carried")]
    internal sealed record Carried(Mixed Value);

    internal sealed record DeskState(Mixed? Kept = null, [Encrypted] Mixed? Sealed = null, (int, int) Place = default)
    {
        [Bindable]
        public Account Owner { get; init; } = Account.Admin();
    }

    internal sealed class CarryHandler(Inbox inbox) : IJobHandler<Carry>, IJobHandler<Register>
    {
        public Task HandleAsync(Carry args, JobContext job, CancellationToken cancellationToken)
        {
            inbox[args.Way] = args.Value.Summarize();
            job.SetResult((args.Value.Ticket, args.Value.Tuple));
            return Task.CompletedTask;
        }

        public Task HandleAsync(Register args, JobContext job, CancellationToken cancellationToken) =>
            Task.CompletedTask;
    }

    internal sealed class Listeners(Inbox inbox)
    {
        [OnEvent(Delivery = Delivery.Durable)]
        public void ByType(Carried carried) => inbox["type"] = carried.Value.Summarize();

        [OnEvent("by-name", Delivery = Delivery.Durable)]
        public void ByName(Carried carried) => inbox["name"] = carried.Value.Summarize();

        [OnEvent("echoed")]
        public void FromPoll(Mixed value) => inbox["poll"] = value.Summarize();

        [OnEvent("registered")]
        public void FromRest(Register registered) => inbox["rest"] = registered.Account.Name;
    }

    [Component("desk")]
    internal sealed class Desk : Component<DeskState>
    {
        [Action]
        public DeskState Keep(Mixed value) => State with { Kept = value, Sealed = value };

        [Action]
        public DeskState Move((int, int) to) => State with { Place = to };

        [Action]
        public DeskState Own(Account account) => State with { Owner = account };

        [Action]
        [Cached("1h")]
        public (int, int) Swap((int, int) pair) => (pair.Item2 + State.Place.Item1, pair.Item1);
    }
}
