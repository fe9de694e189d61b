using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Runs the job that delivers an event to one durable handler.</summary>
internal sealed class DurableEventHandler(
    EventBus bus,
    EventPublisher publisher,
    ValueJson values,
    IServiceProvider services
) : IJobHandler<DurableEvent>
{
    private static readonly ConcurrentDictionary<(Type BaseType, string EventName), Type?> Subtypes = new();

    public async Task HandleAsync(DurableEvent args, JobContext job, CancellationToken cancellationToken)
    {
        var handler = bus.FindDurable(args.Handler)
            ?? throw new TandemException(
                ErrorCodes.HandlerMissing,
                $"This node has no durable event handler '{args.Handler}'."
            );

        var context = new EventContext(args.Name, ReadData(args, handler), services, cause: null);
        var result = await publisher.HandleAsync(handler, context, new EventChain(args.Chain), cancellationToken);
        if (result is not null)
        {
            job.SetResult(result);
        }
    }

    private object? ReadData(DurableEvent args, AppEventHandler handler)
    {
        // Data that is left as JSON here is converted when the handler is called, as strictly as a REST caller's.
        var isFromOutside = args.Type is null && !args.IsFromCode;
        if (handler.EventType == typeof(object) || isFromOutside)
        {
            return args.Data;
        }

        var dataType = DataTypeOf(args, handler.EventType);
        try
        {
            return args.Data.Deserialize(dataType, values.Stored);
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException)
        {
            throw handler.DataDoesNotFit(exception);
        }
    }

    // A handler of a base type or an interface gets the type that was published, if this node has it.
    private static Type DataTypeOf(DurableEvent args, Type handledType)
    {
        if (args.Type is null || handledType.IsSealed)
        {
            return handledType;
        }

        var subtype = Subtypes.GetOrAdd((handledType, args.Type), key => FindSubtype(key.BaseType, key.EventName));
        return subtype ?? handledType;
    }

    private static Type? FindSubtype(Type baseType, string eventName) =>
        AppDomain
            .CurrentDomain.GetAssemblies()
            .Where(assembly => IsOrReferences(assembly, baseType.Assembly))
            .SelectMany(LoadableTypes)
            .Where(type => !type.IsAbstract && type.IsAssignableTo(baseType))
            .FirstOrDefault(type => EventAttribute.Of(type).Name == eventName);

    private static bool IsOrReferences(Assembly assembly, Assembly target) =>
        assembly == target
        || assembly.GetReferencedAssemblies().Any(reference => reference.Name == target.GetName().Name);

    private static IEnumerable<Type> LoadableTypes(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException exception)
        {
            return exception.Types.OfType<Type>();
        }
    }
}
