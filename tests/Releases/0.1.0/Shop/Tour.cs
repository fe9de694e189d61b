using System.Text.Json.Nodes;

namespace Shop;

/// <summary>Calls a wide slice of the public API on a fresh database, and returns what each part answered.</summary>
public sealed class Tour(IServiceProvider services)
{
    private readonly JsonObject _seen = [];

    public async Task<JsonObject> RunAsync()
    {
        await UseStateAsync(new OwnState(Get<IState>()));
        await UseJobsAsync(new OwnJobs(Get<IJobs>()));
        await UseEventsAsync(new OwnEvents(Get<IEvents>()), Get<EventBus>());
        await UseDefinitionsAsync(new OwnSchedules(Get<ISchedules>()), new OwnSubscriptions(Get<ISubscriptions>()));
        await UseComponentsAsync(new OwnComponents(Get<IComponents>()));
        await UsePollsAsync(new OwnPolls(Get<IPolls>()));
        await UseEntitiesAsync(Get<EntitySession>());
        await UseResilienceAsync(Get<Boundaries>()["supplier"], Get<Retries>());
        await UseValidationAsync(Get<Validation>());
        return _seen;
    }

    private T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    private async Task UseStateAsync(OwnState state)
    {
        await state.LockAsync("tour.a", "tour.b");
        await state.SetAsync("tour.a", new { count = 1 }, options: new WriteOptions { IfVersion = 0 });
        await state.ApplyAsync("tour.a", StateAction.Increment, "count", 2);
        await state.UpdateAsync<int>("tour.a", count => count * 10, "count");
        var (key, version, value) = await state.PatchAsync("tour.a", new { name = "tea" });
        _seen["document"] = $"{key} {version} {value!.ToJsonString()}";

        var restored = await state.RestoreAsync("tour.a", 2);
        _seen["restored"] = restored.Get<int>("count");
        _seen["fallback"] = await state.GetAsync("tour.b", fallback: "none");
        _seen["versions"] = (await state.HistoryAsync("tour.a")).Count;
        _seen["keys"] = string.Join(',', await state.ListAsync("tour."));
        _seen["deleted"] = await state.DeleteAsync("tour.a");

        try
        {
            await Get<UnitOfWork>().NestAsync(() => state.SetAsync("locked.a", 1));
        }
        catch (TandemException exception)
        {
            _seen["veto"] = $"{exception.Code.Id} {exception.Code.HttpStatus}";
        }
    }

    private async Task UseJobsAsync(OwnJobs jobs)
    {
        await jobs.SetQueueLimitsAsync("tour", new QueueLimits { RateLimit = new RateLimit(5, TimeSpan.FromHours(1)) });
        await jobs.SetQueuePausedAsync("tour", paused: true);
        var options = new JobOptions { Queue = "tour", Priority = 3 };
        jobs.Enqueue(new Pack("tour"), options);

        var id = await jobs.EnqueueAsync(new Pack("tour"), options with { UniqueKey = "tour" });
        var job = await jobs.FindAsync(id);
        _seen["job"] = $"{job!.Kind} {job.Queue} {job.State} {job.Priority} {job.UniqueKey} {job.Args}";

        var (_, ids, thenId) = await jobs.EnqueueBatchAsync([new Pack("a"), new Pack("b")], new Pack("c"), options);
        _seen["batch"] = $"{ids.Count} {thenId is not null}";
    }

    private async Task UseEventsAsync(OwnEvents events, EventBus bus)
    {
        using var handler = bus.On((Line line) => line.Quantity * 2, new HandlerOptions { Priority = 1 });
        var publication = await events.PublishAsync(new Line("tea", 21));
        _seen["handled"] = string.Join(',', publication.Results);
        _seen["dropped"] = (await events.PublishAsync("noise")).WasDropped;
        events.Publish("tour:ended", new { stops = 9 });
        _seen["logged"] = (await Get<EventLog>().ReadAsync(new EventQuery { Name = "noise" })).Count;
    }

    private async Task UseDefinitionsAsync(OwnSchedules schedules, OwnSubscriptions subscriptions)
    {
        var daily = new Schedule { Cron = "@daily", Overlap = Overlap.Queue, Misfire = Misfire.Skip };
        await schedules.SaveAsync("tour", daily, new Pack("tour"));
        await schedules.SetPausedAsync("tour", paused: true);
        _seen["scheduleRan"] = await schedules.RunAsync("tour") > 0;
        _seen["scheduleDeleted"] = await schedules.DeleteAsync("tour");

        await subscriptions.SaveAsync("tour", "tour:*", new Ship(Order.Sample), new { stops = 9 });
        _seen["subscriptionDeleted"] = await subscriptions.DeleteAsync("tour");
    }

    private async Task UseComponentsAsync(OwnComponents components)
    {
        var till = new ComponentRef("till:tour");
        _seen["mounted"] = (await components.MountAsync<TillState>(till)).Count;
        await components.CallAsync(till, "ring", new { amount = 4 });
        await components.UpdateAsync<TillState>(till, state => new(state.Count + 1));
        _seen["rung"] = (await components.FindAsync<TillState>(till))!.Count;
        _seen["unmounted"] = await components.UnmountAsync(till);
        _seen["upload"] = await components.FindUploadAsync(Guid.Empty) is not null;
        components.InvalidateCache("prices");

        await using var harness = await services.MountForTestAsync<TillState>("till");
        await harness.CallAsync("ring");
        _seen["harness"] = harness.State.Count;
    }

    private async Task UsePollsAsync(OwnPolls polls)
    {
        var poll = await polls.FindAsync("config.answer");
        _seen["poll"] = $"{poll!.Id} {poll.Interval} {poll.Enabled}";
        _seen["polls"] = (await polls.ListAsync("config.a*")).Count;
        _seen["pollsCounted"] = (await polls.GetStatisticsAsync()).Total > 0;
    }

    private async Task UseEntitiesAsync(EntitySession session)
    {
        var product = new Product { Name = "tour", Size = Size.ExtraLarge };
        await session.SaveAsync(product);
        product.Size = Size.Small;
        var (_, status, changed) = session.EntryOf(product);
        _seen["entity"] = $"{status} {string.Join(',', changed)}";

        var query = session.Query<Product>().Where(row => row.Name == "tour");
        var page = await query.OrderBy(row => row.Id).PageAsync(1, size: 10);
        _seen["page"] = $"{page.Total} {page.Pages} {page.Items[0].Size}";
        _seen["index"] = IndexName.For("products", "name").Value;
    }

    private async Task UseResilienceAsync(Boundary boundary, Retries retries)
    {
        _seen["default"] = await boundary.RunOrDefaultAsync<int>(_ => throw new FormatException("No number."), 7);

        var calls = 0;
        var strategy = new RetryStrategy { Strategy = Backoff.Immediate, MaxAttempts = 3 };
        var result = await retries.RunAsync("tour", strategy, _ =>
        {
            calls++;
            return calls == 1 ? Task.FromException<int>(new TimeoutException()) : Task.FromResult(calls);
        });
        _seen["retried"] = $"{result.Succeeded} {result.Attempts} {result.ValueOrThrow()}";
    }

    private async Task UseValidationAsync(Validation validation)
    {
        var report = await validation.CheckAsync(new Schema { ["count"] = ["required", "even"] }, new { count = 3 });
        _seen["schema"] = $"{report.Valid} {report.Errors["count"][0]}";
        _seen["attributes"] = (await validation.CheckAsync(new Product())).Valid;
    }
}
