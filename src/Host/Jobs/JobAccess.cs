using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// What a REST caller may do with jobs. Permissions are narrowed by queue, and acting on a job needs the rights that
/// creating it did. A refusal never names a queue or an event that the caller did not name first.
/// </summary>
internal sealed class JobAccess(SecretVault vault)
{
    // Stands for a name that is not known. Only a permission that is not narrowed matches it.
    public const string AnyName = "*";

    /// <param name="caller">Who asks.</param>
    /// <param name="permission">What they need.</param>
    /// <param name="queue">The queue that they need it for, which stays unnamed.</param>
    /// <param name="owner">What is in that queue, such as "this job".</param>
    public static void RequireQueue(Caller caller, string permission, string? queue, string owner)
    {
        if (!caller.Has(permission, queue))
        {
            throw caller.Refusal(permission, $"the queue of {owner}");
        }
    }

    /// <summary>For starting a job, cancelling it, retrying it, or letting it stand in for a new one.</summary>
    public void RequireControl(Caller caller, JobSubject job, string owner)
    {
        RequireQueue(caller, Permissions.JobsWrite, job.Queue ?? AnyName, owner);
        if (EventNameOf(job) is { } name)
        {
            if (!caller.Has(Permissions.EventsWrite, name))
            {
                throw caller.Refusal(Permissions.EventsWrite, $"the event of {owner}");
            }
        }
        else if (OwnKinds.Contains(job.Kind ?? "") && !caller.Has(Permissions.Admin))
        {
            throw caller.Refusal(Permissions.Admin, $"{owner}, which is one of Tandem's own");
        }
    }

    /// <summary>Tandem's own work waits while its queue is paused, so a wildcard is not enough for such a queue.</summary>
    public static void RequirePausing(Caller caller, string queue)
    {
        var isNamedInGrant = caller.PatternsOf(Permissions.JobsWrite).Contains(queue);
        if (OwnKinds.Queues.Contains(queue) && !isNamedInGrant && !caller.Has(Permissions.Admin))
        {
            throw caller.Refusal(
                $"{Permissions.Admin} or {Permissions.JobsWrite}:{queue}",
                "a queue that Tandem's own jobs use"
            );
        }
    }

    /// <summary>Checks the jobs that new ones refer to: their parents, and the holders of their unique keys.</summary>
    /// <remarks>Call it after the insert, which a refusal rolls back. Before it, a parent could commit unseen in between.</remarks>
    public async Task RequireReferencesAsync(
        Caller caller,
        UnitOfWork work,
        IEnumerable<NewJob> requested,
        IEnumerable<long> standIns
    )
    {
        if (caller.Has(Permissions.Admin))
        {
            return;
        }

        long[] parents = [.. requested.SelectMany(job => job.After).Distinct()];
        foreach (var parent in await JobStore.FindSubjectsAsync(work, parents))
        {
            // A plain Hangfire job has no queue of Tandem's.
            var queue = parent.Queue ?? AnyName;
            if (!caller.Has(Permissions.JobsWrite, queue))
            {
                RequireQueue(caller, Permissions.JobsRead, queue, "each job in 'after'");
            }
        }

        foreach (var holder in await JobStore.FindSubjectsAsync(work, [.. standIns.Distinct()]))
        {
            RequireControl(caller, holder, "the job that holds this unique key");
        }
    }

    /// <summary>The job as this caller sees it.</summary>
    public JobInfo Show(Caller caller, JobRow row)
    {
        var job = JobHistory.DescribeMasked(row);
        return MaySeeEvent(caller, EventNameOf(row.Subject)) ? job : WithoutEventData(job);
    }

    /// <summary>The name of the event that a job publishes or handles. Null for any other job.</summary>
    public string? EventNameOf(JobSubject job)
    {
        if (job.Kind is not (EventJob.Kind or DurableEvent.Kind))
        {
            return null;
        }

        // The masked arguments will not do: a name such as token:v2 looks like a secret.
        var args = vault.TryOpen(new SealedJson(TypedCall.FromArguments(job.Arguments).Args, job.SealedArgs));
        return args is null ? AnyName : EventNameIn(TandemJson.Element(args));
    }

    public static bool MaySeeEvent(Caller caller, string? name) =>
        name is null || caller.Has(Permissions.EventsRead, name) || caller.Has(Permissions.EventsWrite, name);

    public static JobInfo WithoutEventData(JobInfo job) => job with { Args = WithoutData(job.Args) };

    public static JsonElement WithoutData(JsonElement eventArgs)
    {
        var args = (JsonObject)TandemJson.Node(eventArgs)!;
        foreach (
            var name in args.Select(member => member.Key).Where(name => IsNamed(name, nameof(EventJob.Data))).ToList()
        )
        {
            args[name] = Redactor.Mask;
        }

        return TandemJson.ToElement(args);
    }

    public static string EventNameIn(JsonElement eventArgs)
    {
        var name = eventArgs
            .EnumerateObject()
            .LastOrDefault(member => IsNamed(member.Name, nameof(EventJob.Name)))
            .Value;
        return name.ValueKind == JsonValueKind.String ? name.GetString()! : AnyName;
    }

    // Names are stored as the caller spelled them.
    private static bool IsNamed(string given, string name) => given.Equals(name, StringComparison.OrdinalIgnoreCase);
}
