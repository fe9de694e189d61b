using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>Checks a job from C# or REST and turns it into the rows to insert.</summary>
/// <remarks>
/// To add a job option:
/// <list type="number">
/// <item>Add it to <see cref="JobOptions"/> for C#, and to <see cref="JobRequest"/> for REST, schedules and subscriptions.</item>
/// <item>Copy it in <see cref="JobRequest.From"/>, and check it in <see cref="JobRequest.CheckOptions"/>.</item>
/// <item>
/// If only the worker needs it, as with the timeout, add it to <see cref="JobTerms"/> and fill it in
/// <see cref="CreateTerms"/>. Read it in <see cref="JobRunner"/>, or in <see cref="TypedJobFilterAttribute"/> if it
/// concerns retries.
/// </item>
/// <item>
/// If SQL needs it, as with the priority, add it to <see cref="NewJob"/> and fill it in <see cref="Build"/>. It then
/// needs a column from a new migration, which <see cref="EnqueueStore"/> writes.
/// </item>
/// <item>If it makes no sense for a job that repeats, refuse it in <see cref="ScheduleDefinition.Check"/>.</item>
/// <item>Update the snapshots <c>PublicAPI.Unshipped.txt</c> and <c>openapi.json</c>.</item>
/// </list>
/// </remarks>
internal sealed class JobFactory(JobKinds kinds, SecretVault vault, ValueJson values, IServiceProvider services)
{
    /// <summary>For a job whose arguments are an object.</summary>
    public NewJob Create(object args, JobOptions? options)
    {
        ArgumentNullException.ThrowIfNull(args);
        var kind = kinds.ForArgs(args.GetType());
        var json = values.WriteAs(args, kind.ArgsType);
        return CheckAndBuild(kind, args, json, JobRequest.From(kind.Name, options), new FieldErrors());
    }

    /// <summary>For a job whose arguments are JSON.</summary>
    /// <param name="request">The job.</param>
    /// <param name="fromRest">Whether only kinds that are open to REST callers count.</param>
    /// <param name="errors">Says under which name the request's fields are reported.</param>
    public NewJob Create(JobRequest request, bool fromRest, FieldErrors errors) =>
        CreateWithArgs(request, fromRest, errors).Job;

    /// <summary>The same, and also returns the arguments as the kind's type.</summary>
    public (NewJob Job, object Args) CreateWithArgs(JobRequest request, bool fromRest, FieldErrors errors)
    {
        var kind = kinds.Require(request.Kind, fromRest, errors);
        var json = request.Args ?? TandemJson.EmptyObject;
        var args = JsonBinder.Bind(json, kind.ArgsType, errors.Under("args"), fromRest ? values.Input : values.Stored);
        var job = CheckAndBuild(kind, args, TandemJson.Compact(json), request, errors);
        return (job, args!);
    }

    /// <summary>Turns a job into its rows without checking it.</summary>
    public NewJob Build(string kind, string defaultQueue, string json, JobRequest request)
    {
        var (visibleArgs, sealedArgs) = vault.Seal(json);
        var terms = CreateTerms(kind, request, isSealed: sealedArgs is not null);
        return new NewJob
        {
            Kind = kind,
            Queue = request.Queue ?? defaultQueue,
            Invocation = TypedJob.Invocation,
            Arguments = new TypedCall(kind, visibleArgs, TandemJson.Write(terms)).ToArguments(),
            SealedArgs = sealedArgs,
            Priority = request.Priority ?? 0,
            RunAt = request.RunAt?.UtcDateTime,
            Delay = request.Delay,
            UniqueKey = request.UniqueKey,
            ConcurrencyKey = request.ConcurrencyKey,
            After = request.After ?? [],
            TagLines = request.Tags is { Count: > 0 } tags
                ? string.Join('\n', tags.Select(tag => tag.Trim()).Distinct())
                : null,
            TraceId = Activity.Current is { IdFormat: ActivityIdFormat.W3C } activity
                ? activity.TraceId.ToString()
                : null,
        };
    }

    private NewJob CheckAndBuild(JobKind kind, object? args, string json, JobRequest request, FieldErrors errors)
    {
        ObjectValidator.Check(args, errors.Under("args"), services);
        request.CheckOptions(errors);
        errors.ThrowIfAny();
        return Build(kind.Name, kind.Queue, json, request);
    }

    private JobTerms CreateTerms(string kind, JobRequest request, bool isSealed)
    {
        var kindAttempts = kinds.Find(kind)?.Retry.MaxAttempts;
        var operation = OperationScope.Current;
        return new JobTerms
        {
            Timeout = request.Timeout,
            Retry = request.Retry,
            KindAttempts = kindAttempts == RetryStrategy.Jobs.MaxAttempts ? null : kindAttempts,
            IsSealed = isSealed,
            Trace = Activity.Current?.Id,
            Visit = operation?.Visit,
            User = operation?.User,
        };
    }
}
