using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>One handler: which events it wants, and how to call it.</summary>
internal sealed class AppEventHandler
{
    private readonly AppMethod _method;
    private readonly Func<EventContext, CancellationToken, object?>[] _arguments;
    private readonly ValueJson _values;
    private int _isSpent;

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
        var first =
            method.Parameters.FirstOrDefault() is { } candidate
            && Own(candidate) is null
            && !AppMethod.IsService(candidate, services)
                ? candidate
                : null;
        EventType = first?.ParameterType ?? typeof(object);
        _arguments = method.Parameters.SelectArray(parameter =>
            parameter == first
                ? (context, _) => Convert(context)
                : Own(parameter)
                    ?? (
                        AppMethod.IsService(parameter, services)
                            ? Resolver(AppMethod.ServiceFor(parameter))
                            : throw Unusable(
                                label,
                                $"its parameter '{parameter.Name}' is no registered service. The event comes first."
                            )
                    )
        );

        var problem =
            first is null && options.Name is null ? "it takes no event and names none."
            : options.Name is { } name && Names.PatternProblem(name) is { } badName
                ? $"its event name is not valid. {badName}"
            : options.Queue is { } queue && Names.Problem(queue) is { } badQueue ? $"its queue is not valid. {badQueue}"
            : options.Retry is { } retry && RetryOverrides.Problem(retry) is { } badRetry
                ? $"its retry strategy is not valid. {badRetry}"
            : options is { Delivery: Delivery.Durable, Once: true }
                ? "a durable handler cannot run once, because any node may run its jobs."
            : options is { Delivery: Delivery.Durable, Id: null }
                ? "a durable handler needs an Id, by which its jobs find it."
            : options.Delivery == Delivery.Durable && !EventType.IsAbstract ? _values.ProblemWith(EventType)
            : null;
        if (problem is not null)
        {
            throw Unusable(label, problem);
        }

        static Func<EventContext, CancellationToken, object?> Resolver(Func<IServiceProvider, object> resolve) =>
            (context, _) => resolve(context.Services);
    }

    public HandlerOptions Options { get; private set; }

    public string Label { get; }

    public Type EventType { get; }

    public static AppEventHandler For(MethodInfo method, IServiceProvider services)
    {
        var label = AppMethod.NameOf(method);
        var marked = method.GetCustomAttribute<OnEventAttribute>()!;
        var options = new HandlerOptions
        {
            Name = marked.Name,
            Delivery = marked.Delivery,
            Priority = marked.Priority,
            Once = marked.Once,
            Id = marked.Id ?? label,
            Queue = marked.Queue,
            Retry = marked.MaxAttempts > 0 ? RetryStrategy.Jobs with { MaxAttempts = marked.MaxAttempts } : null,
        };
        var handler = AppMethod.Problem(method) is { } problem
            ? throw Unusable(label, problem)
            : new AppEventHandler(new(method), options, label, services);
        if (marked.When is { } name)
        {
            var filter =
                method.ReflectedType!.GetMethod(name, [handler.EventType]) is { } found
                && found.ReturnType == typeof(bool)
                    ? new AppMethod(found)
                    : throw Unusable(label, $"its class has no public method bool {name}({handler.EventType.Name}).");
            handler.Options = options with
            {
                When = context =>
                    (bool)filter.InvokeAsync(context.Services, [handler.Convert(context)]).AsTask().Result!,
            };
        }

        return handler;
    }

    public static TandemException Unusable(string label, string reason) =>
        new(ErrorCodes.InvalidSettings, $"{label} cannot be an event handler: {reason}");

    public bool Wants(Type systemEvent, string? subject) =>
        EventType == systemEvent && (subject is null || Names.Matches(Options.Name ?? "*", subject));

    public bool Wants(EventContext context) =>
        context.Data is ISystemEvent own ? Wants(own.GetType(), context.Name)
        : Options.Name is { } pattern
            ? Names.Matches(pattern, context.Name) && !EventType.IsAssignableTo(typeof(ISystemEvent))
        : EventType == typeof(object) || EventType.IsInstanceOfType(context.Data);

    /// <summary>False when the handler runs once and another event has been first.</summary>
    public bool TrySpend() => !Options.Once || Interlocked.Exchange(ref _isSpent, 1) == 0;

    public ValueTask<object?> InvokeAsync(EventContext context, CancellationToken cancellationToken) =>
        _method.InvokeAsync(context.Services, _arguments.SelectArray(argument => argument(context, cancellationToken)));

    private static Func<EventContext, CancellationToken, object?>? Own(ParameterInfo parameter) =>
        parameter.ParameterType == typeof(EventContext) ? (context, _) => context
        : parameter.ParameterType == typeof(CancellationToken) ? (_, token) => token
        : null;

    private object? Convert(EventContext context)
    {
        var data = context.Data;
        try
        {
            if (EventType.IsInstanceOfType(data))
            {
                return data;
            }

            // Data that is JSON already may be a REST caller's.
            var isFromOutside = data is JsonElement or JsonNode && !context.IsOwnJson;
            var json = data is JsonElement { ValueKind: not JsonValueKind.Undefined } element
                ? element
                : TandemJson.Element(_values.WriteReport(data));
            return json.Deserialize(EventType, isFromOutside ? _values.Input : _values.Stored);
        }
        catch (JsonValueException exception)
        {
            throw FieldErrors.Single("data", $"Does not fit {EventType.Name} at {exception.Path}. {exception.Message}");
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException)
        {
            throw FieldErrors.Single(
                "data",
                $"Does not fit {EventType.Name}, which a handler of this event takes{(exception is JsonException { Path: { } path } ? $", at {path}" : "")}."
            );
        }
    }
}
