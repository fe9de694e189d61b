namespace Tandem.Jobs;

/// <summary>This node's event handlers: those found by <see cref="OnEventAttribute"/>, and those added here.</summary>
public sealed class EventBus
{
    private readonly IServiceProvider _services;
    private readonly ErrorHandler _errors;
    private readonly Lock _lock = new();

    // Replaced as a whole under the lock, so that readers need none.
    private volatile AppEventHandler[] _handlers = [];

    internal EventBus(IServiceProvider services)
    {
        _services = services;
        _errors = services.GetRequiredService<ErrorHandler>();
        Middleware = [.. services.GetServices<EventMiddleware>()];
        foreach (var registration in services.GetServices<EventHandlerRegistration>().Distinct())
        {
            Add(AppEventHandler.For(registration.Method, services));
        }
    }

    /// <summary>Highest priority first, and otherwise in the order in which they were added.</summary>
    internal AppEventHandler[] Handlers => _handlers;

    internal EventMiddleware[] Middleware { get; }

    /// <summary>Adds a handler until the result is disposed.</summary>
    /// <param name="handler">
    /// A lambda or method with the parameters that <see cref="OnEventAttribute"/> describes.
    /// </param>
    /// <param name="options">Which events it gets, and when.</param>
    public IDisposable On(Delegate handler, HandlerOptions? options = null)
    {
        var method = new AppMethod(handler);
        options ??= new HandlerOptions();
        return Add(new AppEventHandler(method, options, LabelOf(handler, options), _services));
    }

    /// <summary>Whether raising one of Tandem's own events would reach anybody.</summary>
    internal bool HasHandlers<TEvent>(string? subject = null)
        where TEvent : ISystemEvent
    {
        foreach (var handler in _handlers)
        {
            if (handler.Wants(typeof(TEvent), subject))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Raises one of Tandem's own events in a unit of work of its own. A failure is only reported.</summary>
    internal Task RaiseAsync<TEvent>(TEvent @event)
        where TEvent : ISystemEvent
    {
        if (!HasHandlers<TEvent>(@event.Subject))
        {
            return Task.CompletedTask;
        }

        return RunInOwnScopeAsync(typeof(TEvent).Name, scope =>
            scope.GetRequiredService<IEvents>().PublishAsync(@event)
        );
    }

    /// <summary>
    /// Runs a step in a new scope, and commits that scope's unit of work. A failure is only reported.
    /// </summary>
    internal async Task RunInOwnScopeAsync(string label, Func<IServiceProvider, Task> run)
    {
        using var operation = OperationScope.Begin();
        try
        {
            await using var scope = _services.CreateWorkScope(WorkOwner.Creator);
            var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
            await run(scope.ServiceProvider);
            await work.CommitAsOwnerAsync();
        }
        catch (Exception exception)
        {
            _errors.Handle(exception, new ErrorOrigin(label, "event handler"));
        }
    }

    internal void Remove(AppEventHandler handler)
    {
        lock (_lock)
        {
            _handlers = Array.FindAll(_handlers, registered => registered != handler);
        }
    }

    internal AppEventHandler? FindDurable(string? id) =>
        Array.Find(_handlers, handler => handler.Options.Delivery == Delivery.Durable && handler.Options.Id == id);

    private static string LabelOf(Delegate handler, HandlerOptions options)
    {
        if (options.Id is not null)
        {
            return options.Id;
        }

        var eventName = options.Name ?? handler.Method.GetParameters().FirstOrDefault()?.ParameterType.Name;
        return $"A handler of {eventName}";
    }

    private Registration Add(AppEventHandler handler)
    {
        lock (_lock)
        {
            if (handler.Options.Delivery == Delivery.Durable && FindDurable(handler.Options.Id) is not null)
            {
                throw AppEventHandler.Unusable(
                    handler.Label,
                    $"another durable handler has the id '{handler.Options.Id}'. Give one of them an Id."
                );
            }

            _handlers = [.. _handlers.Append(handler).OrderByDescending(registered => registered.Options.Priority)];
        }

        return new Registration(this, handler);
    }

    private sealed class Registration(EventBus bus, AppEventHandler handler) : IDisposable
    {
        public void Dispose() => bus.Remove(handler);
    }
}
