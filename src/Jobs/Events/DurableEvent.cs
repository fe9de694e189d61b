using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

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

    /// <summary>The app's code published the data, so it may fill members that a REST caller cannot set.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFromCode { get; init; }

    public static DurableEvent For(AppEventHandler handler, EventContext context, EventChain chain, ValueJson values)
    {
        var data = context.Data;
        var type = handler.EventType.IsInstanceOfType(data) ? data!.GetType() : null;
        var isReadBack = type is not null && handler.EventType != typeof(object);
        var json = isReadBack ? values.WriteAs(data, type!) : values.WriteReport(data);
        var typeName = type is null ? null : EventAttribute.Of(type).Name;
        return new(handler.Options.Id!, context.Name, typeName, TandemJson.Element(json), chain.Names)
        {
            IsFromCode = type is null && (context.IsOwnJson || data is not (null or JsonElement or JsonNode)),
        };
    }
}

internal sealed class DurableEventHandler(EventBus bus, EventPublisher publisher, ValueJson values, IServiceProvider services)
    : IJobHandler<DurableEvent>
{
    private static readonly ConcurrentDictionary<(Type Wanted, string Name), Type?> Subtypes = new();

    public async Task HandleAsync(DurableEvent args, JobContext job, CancellationToken cancellationToken)
    {
        var handler = bus.FindDurable(args.Handler) ?? throw new TandemException(ErrorCodes.HandlerMissing, $"This node has no durable event handler '{args.Handler}'.");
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
            throw FieldErrors.Single("data", $"Does not fit {wanted.Name}, which a handler of this event takes{place}.");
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
