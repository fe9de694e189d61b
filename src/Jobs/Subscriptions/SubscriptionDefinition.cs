using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>A subscription as requests give it, and as it is stored.</summary>
/// <param name="Events">A name or pattern, or an array of them.</param>
/// <param name="Job">The job to start for each matching event.</param>
/// <param name="Where">What the event's data must hold.</param>
internal sealed record SubscriptionDefinition(JsonElement Events, JobRequest Job, JsonObject? Where = null)
{
    private const int MaxPatterns = 100;

    private static readonly string[] TopicKinds = ["state:", "job:", "poll:", "event:", "component:"];

    /// <summary>The name of the event that this subscription's job publishes, if that is what it does.</summary>
    public string? FindPublishedEventName(JobKinds kinds)
    {
        if (kinds.Find(Job.Kind.Trim())?.ArgsType != typeof(EventJob))
        {
            return null;
        }

        return Job.Args?.Deserialize<EventJob>(TandemJson.Options)?.Name;
    }

    /// <summary>Says what is valid about the definition, but may surprise its author.</summary>
    public string[] FindWarnings(JobKinds kinds)
    {
        var topics = ReadPatterns()
            .Where(pattern => Array.Exists(TopicKinds, kind => pattern.StartsWith(kind, StringComparison.Ordinal)));
        var warnings = topics.Select(topic =>
            $"'{topic}' looks like a topic of the stream, but a subscription gets only published events, by their names. "
            + "Changes of documents, jobs and polls are no events."
        );

        var argsType = kinds.Find(Job.Kind.Trim())?.ArgsType;
        var payloadWarning = argsType is null ? null : EventPayload.FindWarning(Job.Args, argsType);
        return [.. warnings.Append(payloadWarning).OfType<string>()];
    }

    public string[] ReadPatterns()
    {
        if (Events.ValueKind == JsonValueKind.String)
        {
            return Events.GetString()!.Split(',', StringSplitOptions.TrimEntries);
        }

        return [.. Events.EnumerateArray().Select(pattern => pattern.GetString()!)];
    }

    /// <summary>Throws if anything is wrong.</summary>
    public void Check(SubscriptionJobFactory factory, bool fromRest, FieldErrors errors)
    {
        errors.Add("events", FindEventsError());
        if (Job.RunAt is not null)
        {
            errors.Add("job.runAt", "A subscription's job has no time of its own. Give a delay.");
        }

        if (Job.After is not null)
        {
            errors.Add("job.after", "A subscription's job cannot wait for other jobs.");
        }

        if (Job.UniqueKey is not null)
        {
            errors.Add("job.uniqueKey", "With a unique key, events would be left without their job.");
        }

        EventCondition.Check(Where, errors.Under("where"));
        factory.CheckWithSampleEvent(Job, fromRest, errors.Under("job"));
    }

    private string? FindEventsError()
    {
        var isText = Events.ValueKind == JsonValueKind.String;
        var isArrayOfText =
            Events.ValueKind == JsonValueKind.Array
            && Events.EnumerateArray().All(pattern => pattern.ValueKind == JsonValueKind.String);
        var patterns = isText || isArrayOfText ? ReadPatterns() : [];
        if (patterns.Length is 0 or > MaxPatterns)
        {
            return $"Must be a name or pattern, or an array of 1 to {MaxPatterns} of them.";
        }

        return patterns.Select(Names.FindPatternError).FirstOrDefault(error => error is not null);
    }
}
