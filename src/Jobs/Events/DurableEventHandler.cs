using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Jobs;

internal sealed class DurableEventHandler(
    EventBus bus,
    EventPublisher publisher,
    ValueJson values,
    IServiceProvider services
) : IJobHandler<DurableEvent>
{
    private static readonly ConcurrentDictionary<(Type Wanted, string Name), Type?> Subtypes = new();

    public async Task HandleAsync(DurableEvent args, JobContext job, CancellationToken cancellationToken)
    {
        var handler = bus.FindDurable(args.Handler)
            ?? throw new TandemException(
                ErrorCodes.HandlerMissing,
                $"This node has no durable event handler '{args.Handler}'."
            );
        var context = new EventContext(args.Name, ReadData(args, handler.EventType), services, null);
        if (await publisher.HandleAsync(handler, context, new(args.Chain), cancellationToken) is { } result)
        {
            job.SetResult(result);
        }
    }

    // What stays JSON is converted for the handler as a REST caller's data is.
    private object? ReadData(DurableEvent args, Type wanted)
    {
        if (wanted == typeof(object) || (args.Type is null && !args.IsFromCode))
        {
            return args.Data;
        }

        var subtype = args.Type is null || wanted.IsSealed ? null : Subtypes.GetOrAdd((wanted, args.Type), FindSubtype);
        try
        {
            return args.Data.Deserialize(subtype ?? wanted, values.Stored);
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException)
        {
            var place = exception is JsonException { Path: { } path } ? $", at {path}" : "";
            throw FieldErrors.Single(
                "data",
                $"Does not fit {wanted.Name}, which a handler of this event takes{place}."
            );
        }
    }

    private static Type? FindSubtype((Type Wanted, string Name) sought) =>
        AppDomain
            .CurrentDomain.GetAssemblies()
            .Where(assembly =>
                assembly == sought.Wanted.Assembly
                || assembly
                    .GetReferencedAssemblies()
                    .Any(reference => reference.Name == sought.Wanted.Assembly.GetName().Name)
            )
            .SelectMany(LoadableTypes)
            .FirstOrDefault(type =>
                !type.IsAbstract && type.IsAssignableTo(sought.Wanted) && EventAttribute.Of(type).Name == sought.Name
            );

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
