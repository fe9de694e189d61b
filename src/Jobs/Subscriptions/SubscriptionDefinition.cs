using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>A subscription as requests give it, and as it is stored.</summary>
/// <param name="Events">A name or pattern, or an array of them.</param>
/// <param name="Job">The job to start for each matching event.</param>
/// <param name="Where">What the event's data must hold.</param>
internal sealed record SubscriptionDefinition(JsonElement Events, JobRequest Job, JsonObject? Where = null)
{
    private const int MostPatterns = 100;

    /// <summary>The name of the event that this subscription's job publishes, if that is what it does.</summary>
    public string? Republishes(JobKinds kinds) =>
        kinds.Find(Job.Kind.Trim())?.ArgsType == typeof(EventJob)
            ? Job.Args?.Deserialize<EventJob>(TandemJson.Options)?.Name
            : null;

    /// <summary>What its author may not expect.</summary>
    public string[] Warnings(JobKinds kinds)
    {
        var warning = kinds.Find(Job.Kind.Trim()) is { } kind ? EventPayload.WarningFor(Job.Args, kind.ArgsType) : null;
        return warning is null ? [] : [warning];
    }

    public string[] ReadPatterns() =>
        Events.ValueKind == JsonValueKind.String
            ? Events.GetString()!.Split(',', StringSplitOptions.TrimEntries)
            : [.. Events.EnumerateArray().Select(pattern => pattern.GetString()!)];

    public void Check(SubscriptionJobFactory factory, bool fromRest, FieldErrors errors)
    {
        var isReadable =
            Events.ValueKind == JsonValueKind.String
            || (
                Events.ValueKind == JsonValueKind.Array
                && Events.EnumerateArray().All(pattern => pattern.ValueKind == JsonValueKind.String)
            );
        errors.Add(
            "events",
            isReadable && ReadPatterns() is { Length: > 0 and <= MostPatterns } patterns
                ? patterns.Select(Names.PatternProblem).FirstOrDefault(problem => problem is not null)
                : $"Must be a name or pattern, or an array of 1 to {MostPatterns} of them."
        );
        errors.Add(
            "job.runAt",
            Job.RunAt is null ? null : "A subscription's job has no time of its own. Give a delay."
        );
        errors.Add("job.after", Job.After is null ? null : "A subscription's job cannot wait for other jobs.");
        errors.Add(
            "job.uniqueKey",
            Job.UniqueKey is null ? null : "With a unique key, events would be left without their job."
        );
        EventCondition.Check(Where, errors.Under("where"));
        factory.CheckBeforeEvent(Job, fromRest, errors.Under("job"));
    }
}
