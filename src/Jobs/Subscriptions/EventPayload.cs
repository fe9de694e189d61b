using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>
/// Puts an event into the arguments of the job that it starts. What the subscription gives is never replaced.
/// </summary>
internal static class EventPayload
{
    private const string EventMember = "event";

    /// <summary>Whether a job's arguments have a <see cref="LoggedEvent"/> member named <c>Event</c>.</summary>
    public static bool IsTakenBy(Type argsType) => TypeOfEventMember(argsType) == typeof(LoggedEvent);

    /// <summary>Returns the arguments with the event in them, or unchanged if its place is taken.</summary>
    public static JsonElement AddTo(JsonElement? arguments, Type? argsType, LoggedEvent logged)
    {
        var args = ToObject(arguments);
        if (FindConflict(args, argsType) is not null)
        {
            return TandemJson.ToElement(args);
        }

        var payload = JsonSerializer.SerializeToNode(logged, TandemJson.Options);
        if (argsType == typeof(EventJob))
        {
            args[SpellingIn(args, "data")] = TandemJson.ParseNode(logged.Data);
        }
        else if (argsType == typeof(HttpJob))
        {
            AddToHttpBody(args, payload);
        }
        else
        {
            args[SpellingIn(args, EventMember)] = payload;
        }

        return TandemJson.ToElement(args);
    }

    /// <summary>
    /// Says why jobs with these arguments will not get their event, and the remedy. Null if they will.
    /// </summary>
    public static string? FindWarning(JsonElement? arguments, Type argsType)
    {
        if (FindConflict(ToObject(arguments), argsType) is { } conflict)
        {
            return conflict;
        }

        var isBuiltIn = argsType == typeof(HttpJob) || argsType == typeof(EventJob) || argsType == typeof(NoopJob);
        if (!isBuiltIn && TypeOfEventMember(argsType) is null)
        {
            return "The job does not get the event, because its arguments have no member Event. "
                + "Add one of the type LoggedEvent.";
        }

        return null;
    }

    private static void AddToHttpBody(JsonObject args, JsonNode? payload)
    {
        var bodyName = SpellingIn(args, "body");
        if (args[bodyName] is JsonObject body)
        {
            body[EventMember] = payload;
        }
        else
        {
            args[bodyName] = payload;
        }
    }

    /// <summary>Says which of the subscription's own arguments is in the event's place. Null if none is.</summary>
    private static string? FindConflict(JsonObject args, Type? argsType)
    {
        if (argsType == typeof(HttpJob) && args[SpellingIn(args, "bodyText")] is not null)
        {
            return "The event is not sent, because job.args.bodyText is the whole body. Leave it out to send the event.";
        }

        if (argsType == typeof(HttpJob))
        {
            return FindHttpBodyConflict(args[SpellingIn(args, "body")]);
        }

        if (argsType == typeof(EventJob))
        {
            if (args[SpellingIn(args, "data")] is null)
            {
                return null;
            }

            return "The event's data is not passed on, because job.args.data takes its place. "
                + "Leave that out to pass it on.";
        }

        var hasTextMember = argsType is not null && TypeOfEventMember(argsType) == typeof(string);
        if (hasTextMember && args[SpellingIn(args, EventMember)] is not null)
        {
            return "The job does not get the event, because its member Event is text. Give it the type LoggedEvent.";
        }

        return null;
    }

    private static string? FindHttpBodyConflict(JsonNode? body)
    {
        if (body is null)
        {
            return null;
        }

        if (body is not JsonObject members)
        {
            return "The event is not sent, because job.args.body is not an object. "
                + "Leave the body out, or give an object.";
        }

        if (members.ContainsKey(EventMember))
        {
            return "The event is not sent, because job.args.body has its own member 'event'. "
                + "Rename that member to send both.";
        }

        return null;
    }

    private static Type? TypeOfEventMember(Type argsType)
    {
        var properties = TandemJson.Options.GetTypeInfo(argsType).Properties;
        var member = properties.FirstOrDefault(property =>
            property.Name.Equals(EventMember, StringComparison.OrdinalIgnoreCase)
        );
        return member?.PropertyType;
    }

    private static JsonObject ToObject(JsonElement? arguments) =>
        (JsonObject)TandemJson.ParseNode(arguments ?? TandemJson.EmptyObject)!;

    // Arguments are stored as the caller spelled them, so a member's name may be in any letter case.
    private static string SpellingIn(JsonObject args, string name)
    {
        var memberNames = args.Select(member => member.Key);
        return memberNames.FirstOrDefault(key => key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
    }
}
