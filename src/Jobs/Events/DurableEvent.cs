using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>An event for one durable handler. This is a stored format.</summary>
/// <param name="Handler">The handler's id.</param>
/// <param name="Name">The event's name.</param>
/// <param name="Type">The event name of the data's own type, by which a handler of a base type gets that type back.</param>
/// <param name="Data">The event's data.</param>
/// <param name="Chain">The events that led to it, and its own name.</param>
[Job(Kind)]
internal sealed record DurableEvent(string Handler, string Name, string? Type, JsonElement Data, string[] Chain)
{
    public const string Kind = "tandem:event-handler";

    public static DurableEvent For(AppEventHandler handler, EventContext context, EventChain chain) => new(
        handler.Options.Id!, context.Name, handler.EventType.IsInstanceOfType(context.Data) ? EventAttribute.Of(context.Data!.GetType()).Name : null, TandemJson.ToElement(context.Data), chain.Names);
}

internal sealed class DurableEventHandler(EventBus bus, EventPublisher publisher, IServiceProvider services) : IJobHandler<DurableEvent>
{
    private static readonly ConcurrentDictionary<(Type Wanted, string Name), Type?> Subtypes = new();

    public async Task HandleAsync(DurableEvent args, JobContext job, CancellationToken cancellationToken)
    {
        var handler = bus.FindDurable(args.Handler) ?? throw new TandemException(ErrorCodes.HandlerMissing, $"This node has no durable event handler '{args.Handler}'.");
        var type = args.Type is null || handler.EventType.IsSealed || handler.EventType == typeof(object) ? null : Subtypes.GetOrAdd((handler.EventType, args.Type), FindSubtype);
        var context = new EventContext(args.Name, type is null ? args.Data : args.Data.Deserialize(type, TandemJson.Options), services, null);
        if (await publisher.HandleAsync(handler, context, new(args.Chain), cancellationToken) is { } result)
        {
            job.SetResult(result);
        }
    }

    private static Type? FindSubtype((Type Wanted, string Name) sought) => AppDomain.CurrentDomain.GetAssemblies()
        .Where(assembly => assembly == sought.Wanted.Assembly || assembly.GetReferencedAssemblies().Any(reference => reference.Name == sought.Wanted.Assembly.GetName().Name))
        .SelectMany(LoadableTypes)
        .FirstOrDefault(type => !type.IsAbstract && type.IsAssignableTo(sought.Wanted) && EventAttribute.Of(type).Name == sought.Name);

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
