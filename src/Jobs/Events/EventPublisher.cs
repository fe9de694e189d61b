namespace Tandem.Jobs;

/// <summary>Takes a scope's events through middleware, into the log, and to their handlers.</summary>
internal sealed class EventPublisher(UnitOfWork work, EventBus bus, ValueJson values, IServiceProvider services)
    : IEvents
{
    /// <summary>The events whose handler this scope is running.</summary>
    public EventChain? Chain { get; set; }

    public void Publish(object @event) => Defer(Prepare(@event));

    public void Publish(string name, object? data = null) => Defer(Prepare(name, data));

    public Task<Publication> PublishAsync(object @event) => PublishNowAsync(Prepare(@event));

    public Task<Publication> PublishAsync(string name, object? data = null) => PublishNowAsync(Prepare(name, data));

    /// <summary>Publishes a value that has been written already, by the app's own code or by someone else.</summary>
    public Task<Publication> PublishJsonAsync(string name, string json, bool isOwn)
    {
        var context = Prepare(name, TandemJson.Element(json));
        context.IsOwnJson = isOwn;
        return PublishNowAsync(context);
    }

    /// <summary>Runs a handler in this scope, so that what it publishes counts as caused by its event.</summary>
    public async Task<object?> HandleAsync(
        AppEventHandler handler,
        EventContext context,
        EventChain chain,
        CancellationToken cancellationToken = default
    )
    {
        if (!handler.TrySpend())
        {
            return null;
        }

        if (handler.Options.Once)
        {
            bus.Remove(handler);
        }

        var outer = Chain;
        Chain = chain;
        context.Services = services;
        try
        {
            return await handler.InvokeAsync(context, cancellationToken);
        }
        finally
        {
            Chain = outer;
        }
    }

    private EventContext Prepare(object @event) =>
        Prepare((@event as ISystemEvent)?.Subject ?? EventAttribute.Of(@event.GetType()).Name, @event);

    private EventContext Prepare(string name, object? data) =>
        new(data is ISystemEvent ? name : Names.Require(name, "name"), data, services, Chain);

    private void Defer(EventContext context) => work.Pending<PendingEvents>().Events.Add((this, context));

    private async Task<Publication> PublishNowAsync(EventContext context)
    {
        // What was published before goes first.
        await work.FlushAsync();
        return await DispatchAsync(context, wantsId: true);
    }

    private async Task<Publication> DispatchAsync(EventContext context, bool wantsId)
    {
        var chain = EventChain.After(context.Cause, context.Name);
        if (context.Data is not ISystemEvent && !await PassMiddlewareAsync(context, chain))
        {
            return new(null, [], WasStopped: false, WasDropped: true);
        }

        var id = await LogAsync(context, wantsId);
        List<object> results = [];
        List<AppEventHandler> afterCommit = [];
        foreach (
            var handler in bus
                .Handlers.TakeWhile(_ => !context.IsStopped)
                .Where(handler => handler.Wants(context) && handler.Options.When?.Invoke(context) != false)
        )
        {
            if (handler.Options.Delivery == Delivery.AfterCommit)
            {
                afterCommit.Add(handler);
            }
            else if (handler.Options.Delivery == Delivery.Durable)
            {
                services
                    .GetRequiredService<IJobs>()
                    .Enqueue(
                        DurableEvent.For(handler, context, chain, values),
                        new() { Queue = handler.Options.Queue, Retry = handler.Options.Retry }
                    );
            }
            else if (await HandleAsync(handler, context, chain) is { } result)
            {
                results.Add(result);
            }
        }

        if (afterCommit.Count > 0)
        {
            work.AfterCommit(() => DeliverAsync(afterCommit, context, chain));
        }

        return new(id is { } logged ? Numbers.Text(logged) : null, results, context.IsStopped, WasDropped: false);
    }

    private async Task<bool> PassMiddlewareAsync(EventContext context, EventChain chain)
    {
        var outer = Chain;
        Chain = chain;
        try
        {
            foreach (var middleware in bus.Middleware.TakeWhile(_ => !context.IsDropped))
            {
                await middleware.Run(context);
                Names.Require(context.Name, "name");
            }

            return !context.IsDropped;
        }
        finally
        {
            Chain = outer;
        }
    }

    private async ValueTask<long?> LogAsync(EventContext context, bool wantsId)
    {
        if (context.Data is ISystemEvent || (context.Data is { } data && !EventAttribute.Of(data.GetType()).Logged))
        {
            return null;
        }

        var json = values.WriteReport(context.Data);
        work.Owner.Observer?.Invoke(new LogEntry(0, 0, default, LogKinds.Event, context.Name, json));
        if (wantsId)
        {
            return await LogStore.AppendEventAsync(work, context.Name, json);
        }

        LogStore.Append(work, LogKinds.Event, [context.Name], [json]);
        return null;
    }

    private async Task DeliverAsync(List<AppEventHandler> handlers, EventContext context, EventChain chain)
    {
        context.IsStopped = false;
        foreach (var handler in handlers.TakeWhile(_ => !context.IsStopped))
        {
            await bus.RunAloneAsync(handler.Label, scope =>
                scope.GetRequiredService<EventPublisher>().HandleAsync(handler, context, chain)
            );
        }
    }

    private sealed class PendingEvents : IPendingWrites
    {
        public List<(EventPublisher Publisher, EventContext Context)> Events { get; } = [];

        public async Task FlushAsync(UnitOfWork work)
        {
            foreach (var (publisher, context) in Events)
            {
                await publisher.DispatchAsync(context, wantsId: false);

                // Depth first: a loop that branches then reaches its limit before it has multiplied.
                await work.FlushAsync<PendingEvents>();
            }
        }
    }
}
