using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>One of the app's event handlers: which events it wants, and how to call it.</summary>
internal sealed class AppEventHandler
{
    private readonly AppMethod _method;
    private readonly ArgumentSource[] _arguments;
    private readonly ValueJson _values;
    private int _hasStarted;

    /// <param name="method">What to call.</param>
    /// <param name="options">Its options.</param>
    /// <param name="label">Names it in errors.</param>
    /// <param name="services">Tells which parameters are services.</param>
    public AppEventHandler(AppMethod method, HandlerOptions options, string label, IServiceProvider services)
    {
        _method = method;
        Options = options;
        Label = label;
        _values = services.GetRequiredService<ValueJson>();

        var eventParameter = FindEventParameter(method, services);
        EventType = eventParameter?.ParameterType ?? typeof(object);
        _arguments = method.Parameters.SelectArray(parameter => SourceOf(parameter, eventParameter, services));
        if (FindOptionsError(takesEvent: eventParameter is not null) is { } error)
        {
            throw Unusable(label, error);
        }
    }

    private delegate object? ArgumentSource(EventContext context, CancellationToken cancellationToken);

    public HandlerOptions Options { get; private set; }

    public string Label { get; }

    /// <summary>The type of the parameter that takes the event, or <see cref="object"/> if there is none.</summary>
    public Type EventType { get; }

    /// <summary>The handler for a method that has <see cref="OnEventAttribute"/>.</summary>
    public static AppEventHandler For(MethodInfo method, IServiceProvider services)
    {
        var label = AppMethod.NameOf(method);
        var attribute = method.GetCustomAttribute<OnEventAttribute>()!;
        var options = OptionsOf(attribute, label);
        if (AppMethod.FindSignatureError(method) is { } error)
        {
            throw Unusable(label, error);
        }

        var handler = new AppEventHandler(new AppMethod(method), options, label, services);
        if (attribute.When is { } filterName)
        {
            handler.Options = options with { When = handler.CreateFilter(method.ReflectedType!, filterName) };
        }

        return handler;
    }

    public static TandemException Unusable(string label, string reason) =>
        new(ErrorCodes.InvalidSettings, $"{label} cannot be an event handler: {reason}");

    /// <summary>Whether it handles an <see cref="ISystemEvent"/> of this type. A null subject stands for any.</summary>
    public bool Wants(Type systemEvent, string? subject) =>
        EventType == systemEvent && (subject is null || Names.Matches(Options.Name ?? "*", subject));

    public bool Wants(EventContext context)
    {
        if (context.Data is ISystemEvent systemEvent)
        {
            return Wants(systemEvent.GetType(), context.Name);
        }

        if (Options.Name is { } pattern)
        {
            return Names.Matches(pattern, context.Name) && !EventType.IsAssignableTo(typeof(ISystemEvent));
        }

        return EventType == typeof(object) || EventType.IsInstanceOfType(context.Data);
    }

    /// <summary>
    /// Call this before each run. False if the handler runs only once, and another event has been first.
    /// </summary>
    public bool TryStart() => !Options.Once || Interlocked.Exchange(ref _hasStarted, 1) == 0;

    public ValueTask<object?> InvokeAsync(EventContext context, CancellationToken cancellationToken) =>
        _method.InvokeAsync(context.Services, _arguments.SelectArray(source => source(context, cancellationToken)));

    private static HandlerOptions OptionsOf(OnEventAttribute attribute, string defaultId) =>
        new()
        {
            Name = attribute.Name,
            Delivery = attribute.Delivery,
            Priority = attribute.Priority,
            Once = attribute.Once,
            Id = attribute.Id ?? defaultId,
            Queue = attribute.Queue,
            Retry = attribute.MaxAttempts > 0 ? RetryStrategy.Jobs with { MaxAttempts = attribute.MaxAttempts } : null,
        };

    // The first parameter takes the event, unless it is something that Tandem or the container supplies.
    private static ParameterInfo? FindEventParameter(AppMethod method, IServiceProvider services)
    {
        var first = method.Parameters.FirstOrDefault();
        if (first is null || FindBuiltInSource(first) is not null || AppMethod.IsService(first, services))
        {
            return null;
        }

        return first;
    }

    private static ArgumentSource? FindBuiltInSource(ParameterInfo parameter)
    {
        if (parameter.ParameterType == typeof(EventContext))
        {
            return (context, _) => context;
        }

        if (parameter.ParameterType == typeof(CancellationToken))
        {
            return (_, cancellationToken) => cancellationToken;
        }

        return null;
    }

    private ArgumentSource SourceOf(ParameterInfo parameter, ParameterInfo? eventParameter, IServiceProvider services)
    {
        if (parameter == eventParameter)
        {
            return (context, _) => ConvertData(context);
        }

        if (FindBuiltInSource(parameter) is { } builtIn)
        {
            return builtIn;
        }

        if (!AppMethod.IsService(parameter, services))
        {
            throw Unusable(Label, $"its parameter '{parameter.Name}' is no registered service. The event comes first.");
        }

        var resolve = AppMethod.CreateServiceResolver(parameter);
        return (context, _) => resolve(context.Services);
    }

    private string? FindOptionsError(bool takesEvent)
    {
        if (!takesEvent && Options.Name is null)
        {
            return "it takes no event and names none.";
        }

        if (Options.Name is { } name && Names.FindPatternError(name) is { } nameError)
        {
            return $"its event name is not valid. {nameError}";
        }

        if (Options.Queue is { } queue && Names.FindNameError(queue) is { } queueError)
        {
            return $"its queue is not valid. {queueError}";
        }

        if (Options.Retry is { } retry && RetryOverrides.FindError(retry) is { } retryError)
        {
            return $"its retry strategy is not valid. {retryError}";
        }

        return Options.Delivery == Delivery.Durable ? FindDurableError() : null;
    }

    private string? FindDurableError()
    {
        if (Options.Once)
        {
            return "a durable handler cannot run once, because any node may run its jobs.";
        }

        if (Options.Id is null)
        {
            return "a durable handler needs an Id, by which its jobs find it.";
        }

        return EventType.IsAbstract ? null : _values.FindTypeError(EventType);
    }

    private Func<EventContext, bool> CreateFilter(Type handlerClass, string methodName)
    {
        var method = handlerClass.GetMethod(methodName, [EventType]);
        if (method is null || method.ReturnType != typeof(bool))
        {
            throw Unusable(Label, $"its class has no public method bool {methodName}({EventType.Name}).");
        }

        // The method returns bool and not a task, so Result does not block.
        var filter = new AppMethod(method);
        return context => (bool)filter.InvokeAsync(context.Services, [ConvertData(context)]).AsTask().Result!;
    }

    /// <summary>The event's data as <see cref="EventType"/>. Data of another type is converted through JSON.</summary>
    private object? ConvertData(EventContext context)
    {
        var data = context.Data;
        if (EventType.IsInstanceOfType(data))
        {
            return data;
        }

        try
        {
            // Data that is JSON already may be a REST caller's, who must not fill every member that the app's code can.
            var isFromOutside = data is JsonElement or JsonNode && !context.IsOwnJson;
            var json = data is JsonElement { ValueKind: not JsonValueKind.Undefined } element
                ? element
                : TandemJson.ParseElement(_values.WriteReport(data));
            return json.Deserialize(EventType, isFromOutside ? _values.Input : _values.Stored);
        }
        catch (JsonValueException exception)
        {
            throw FieldErrors.Single("data", $"Does not fit {EventType.Name} at {exception.Path}. {exception.Message}");
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException)
        {
            throw DataDoesNotFit(exception);
        }
    }

    /// <summary>The error for data that could not be read as <see cref="EventType"/>.</summary>
    public TandemException DataDoesNotFit(Exception cause)
    {
        var place = cause is JsonException { Path: { } path } ? $", at {path}" : "";
        return FieldErrors.Single(
            "data",
            $"Does not fit {EventType.Name}, which a handler of this event takes{place}."
        );
    }
}
