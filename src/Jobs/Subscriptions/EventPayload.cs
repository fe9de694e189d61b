using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>Puts an event into the arguments of the job that it starts. What the subscription gives is never replaced.</summary>
internal static class EventPayload
{
    private const string Member = "event";

    public static bool IsTakenBy(Type args) => TypeOfEventMember(args) == typeof(LoggedEvent);

    public static JsonElement AddTo(JsonElement? given, Type? argsType, LoggedEvent logged)
    {
        var args = ObjectOf(given);
        if (WhyNotAdded(args, argsType) is not null)
        {
            return TandemJson.ToElement(args);
        }

        var payload = JsonSerializer.SerializeToNode(logged, TandemJson.Options);
        if (argsType == typeof(EventJob))
        {
            args[NameIn(args, "data")] = TandemJson.Node(logged.Data);
        }
        else if (argsType != typeof(HttpJob))
        {
            args[NameIn(args, Member)] = payload;
        }
        else if (args[NameIn(args, "body")] is JsonObject body)
        {
            body[Member] = payload;
        }
        else
        {
            args[NameIn(args, "body")] = payload;
        }

        return TandemJson.ToElement(args);
    }

    /// <summary>Says why jobs with these arguments will not get their event, and what to do about it. Null if they will.</summary>
    public static string? WarningFor(JsonElement? given, Type argsType)
    {
        if (WhyNotAdded(ObjectOf(given), argsType) is { } reason)
        {
            return reason;
        }

        var isBuiltIn = argsType == typeof(HttpJob) || argsType == typeof(EventJob) || argsType == typeof(NoopJob);
        if (!isBuiltIn && TypeOfEventMember(argsType) is null)
        {
            return "The job does not get the event, because its arguments have no member Event. Add one of the type LoggedEvent.";
        }

        return null;
    }

    private static string? WhyNotAdded(JsonObject args, Type? argsType)
    {
        if (argsType == typeof(HttpJob))
        {
            return args[NameIn(args, "body")] switch
            {
                null => null,
                JsonObject body when !body.ContainsKey(Member) => null,
                JsonObject =>
                    "The event is not sent, because job.args.body has its own member 'event'. Rename that member to send both.",
                _ =>
                    "The event is not sent, because job.args.body is not an object. Leave the body out, or give an object.",
            };
        }

        if (argsType == typeof(EventJob))
        {
            var hasOwnData = args[NameIn(args, "data")] is not null;
            return hasOwnData
                ? "The event's data is not passed on, because job.args.data takes its place. Leave that out to pass it on."
                : null;
        }

        var hasOwnEvent =
            argsType is not null
            && TypeOfEventMember(argsType) == typeof(string)
            && args[NameIn(args, Member)] is not null;
        return hasOwnEvent
            ? "The job does not get the event, because its member Event is text. Give it the type LoggedEvent."
            : null;
    }

    private static Type? TypeOfEventMember(Type args) =>
        TandemJson
            .Options.GetTypeInfo(args)
            .Properties.FirstOrDefault(property => property.Name.Equals(Member, StringComparison.OrdinalIgnoreCase))
            ?.PropertyType;

    private static JsonObject ObjectOf(JsonElement? given) =>
        (JsonObject)TandemJson.Node(given ?? TandemJson.EmptyObject)!;

    // Arguments are stored as the caller spelled them.
    private static string NameIn(JsonObject args, string name) =>
        args.Select(member => member.Key)
            .FirstOrDefault(given => given.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? name;
}
