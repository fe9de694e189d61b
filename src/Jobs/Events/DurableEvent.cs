using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>An event for one durable handler. This is a stored format.</summary>
/// <param name="Handler">The handler's id.</param>
/// <param name="Name">The event's name.</param>
/// <param name="Type">
/// The event name of the data's own type, by which a handler of a base type gets that type back.
/// </param>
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
        if (!handler.EventType.IsInstanceOfType(data))
        {
            var report = TandemJson.ParseElement(values.WriteReport(data));
            return new DurableEvent(handler.Options.Id!, context.Name, Type: null, report, chain.Names)
            {
                IsFromCode = context.IsOwnJson || data is not (null or JsonElement or JsonNode),
            };
        }

        // A handler that takes any object gets the JSON, so only for other handlers must the data be readable again.
        var dataType = data!.GetType();
        var json = handler.EventType == typeof(object) ? values.WriteReport(data) : values.WriteAs(data, dataType);
        var typeName = EventAttribute.Of(dataType).Name;
        return new DurableEvent(
            handler.Options.Id!,
            context.Name,
            typeName,
            TandemJson.ParseElement(json),
            chain.Names
        );
    }
}
