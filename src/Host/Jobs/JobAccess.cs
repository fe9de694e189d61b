using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// What a REST caller may do with jobs. Permissions are narrowed by queue, and acting on a job needs the rights that
/// creating it did. A refusal never names a queue or an event that the caller did not name first.
/// </summary>
internal sealed class JobAccess(SecretVault vault)
{
    /// <summary>Stands for a name that is not known. Only a permission that is not narrowed matches it.</summary>
    public const string AnyName = "*";

    /// <summary>Requires a permission for a queue that the caller has not named, and so must not learn from a refusal.</summary>
    /// <param name="caller">Who asks.</param>
    /// <param name="permission">What they need.</param>
    /// <param name="queue">The queue that they need it for.</param>
    /// <param name="owner">What the refusal names instead, such as "this job".</param>
    public static void RequireQueue(Caller caller, string permission, string? queue, string owner)
    {
        if (FindQueueError(caller, permission, queue, owner) is { } error)
        {
            throw error;
        }
    }

    /// <summary>For starting a job, cancelling it, retrying it, or letting it stand in for a new one.</summary>
    public void RequireControl(Caller caller, JobSubject job, string owner)
    {
        if (FindControlError(caller, job, owner) is { } error)
        {
            throw error;
        }
    }

    public bool MayControl(Caller caller, JobSubject job) => FindControlError(caller, job, "the job") is null;

    /// <summary>Whoever has asked for a sweep may follow and cancel it, although it is on a queue of Tandem's.</summary>
    public bool IsOwnSweep(Caller caller, JobRow row) =>
        row.Kind == Sweep.Kind
        && caller.Credential != Credential.None
        && JobHistory.DescribeInClear(row, vault).Args.GetProperty("callerId").ValueEquals(caller.Id);

    /// <summary>Tandem's own work waits while its queue is paused, so a wildcard is not enough for such a queue.</summary>
    public static void RequirePausing(Caller caller, string queue)
    {
        var isNamedInGrant = caller.PatternsOf(Permissions.JobsWrite).Contains(queue);
        if (InternalKinds.Queues.Contains(queue) && !isNamedInGrant && !caller.Has(Permissions.Admin))
        {
            throw caller.PermissionDenied(
                $"{Permissions.Admin} or {Permissions.JobsWrite}:{queue}",
                "a queue that Tandem's own jobs use"
            );
        }
    }

    /// <summary>Checks the jobs that new ones refer to: their parents, and the holders of their unique keys.</summary>
    /// <remarks>
    /// Call this after the insert, which a refusal rolls back. If it came first, a parent could commit between the check
    /// and the insert, and go unchecked.
    /// </remarks>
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

        var parentIds = requested.SelectMany(job => job.After).Distinct().ToArray();
        foreach (var parent in await JobStore.FindSubjectsAsync(work, parentIds))
        {
            // Either permission will do. A plain Hangfire job has no queue of Tandem's.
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
        return MaySeeEvent(caller, EventNameOf(row.Subject)) ? job : WithMaskedEventData(job);
    }

    /// <summary>The name of the event that a job publishes or handles. Null for any other job.</summary>
    public string? EventNameOf(JobSubject job)
    {
        if (job.Kind is not (EventJob.Kind or DurableEvent.Kind))
        {
            return null;
        }

        // The name may be masked in the visible arguments: one such as token:v2 looks like a secret.
        var visibleArgs = TypedCall.FromArguments(job.Arguments).Args;
        var args = vault.TryOpen(new SealedJson(visibleArgs, job.SealedArgs));
        return args is null ? AnyName : EventNameIn(TandemJson.ParseElement(args));
    }

    /// <summary>Whether the caller may see an event's data. A null name means that there is no event.</summary>
    public static bool MaySeeEvent(Caller caller, string? name) =>
        name is null || caller.Has(Permissions.EventsRead, name) || caller.Has(Permissions.EventsWrite, name);

    public static JobInfo WithMaskedEventData(JobInfo job) => job with { Args = MaskEventData(job.Args) };

    /// <summary>Masks the event's data in the arguments of a job that publishes or handles it.</summary>
    public static JsonElement MaskEventData(JsonElement eventArgs)
    {
        var args = (JsonObject)TandemJson.ParseNode(eventArgs)!;
        var memberNames = args.Select(member => member.Key).ToList();
        foreach (var memberName in memberNames)
        {
            if (IsMember(memberName, nameof(EventJob.Data)))
            {
                args[memberName] = Redactor.Mask;
            }
        }

        return TandemJson.ToElement(args);
    }

    /// <summary>The event's name in such arguments. Of several spellings of the member, the last counts.</summary>
    public static string EventNameIn(JsonElement eventArgs)
    {
        var nameMember = eventArgs
            .EnumerateObject()
            .LastOrDefault(member => IsMember(member.Name, nameof(EventJob.Name)));
        var name = nameMember.Value;
        return name.ValueKind == JsonValueKind.String ? name.GetString()! : AnyName;
    }

    // The arguments are stored as the caller spelled them, and bound in any case.
    private static bool IsMember(string jsonName, string propertyName) =>
        jsonName.Equals(propertyName, StringComparison.OrdinalIgnoreCase);

    private static TandemException? FindQueueError(Caller caller, string permission, string? queue, string owner) =>
        caller.Has(permission, queue) ? null : caller.PermissionDenied(permission, $"the queue of {owner}");

    private TandemException? FindControlError(Caller caller, JobSubject job, string owner)
    {
        if (FindQueueError(caller, Permissions.JobsWrite, job.Queue ?? AnyName, owner) is { } error)
        {
            return error;
        }

        if (EventNameOf(job) is { } name)
        {
            return caller.Has(Permissions.EventsWrite, name)
                ? null
                : caller.PermissionDenied(Permissions.EventsWrite, $"the event of {owner}");
        }

        var needsAdmin = InternalKinds.IsTandemKind(job.Kind ?? "") && !caller.Has(Permissions.Admin);
        return needsAdmin ? caller.PermissionDenied(Permissions.Admin, $"{owner}, which is one of Tandem's own") : null;
    }
}
