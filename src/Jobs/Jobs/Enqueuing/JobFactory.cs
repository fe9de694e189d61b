using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>Checks a job from C# or REST and turns it into the rows to insert.</summary>
internal sealed class JobFactory(JobKinds kinds, SecretVault vault, ValueJson values, IServiceProvider services)
{
    public NewJob Create(object args, JobOptions? options)
    {
        ArgumentNullException.ThrowIfNull(args);
        var kind = kinds.ForArgs(args.GetType());
        return Create(kind, args, values.WriteAs(args, kind.ArgsType), JobRequest.From(kind.Name, options), new());
    }

    /// <param name="request">The job.</param>
    /// <param name="fromRest">Whether only kinds that are open to REST callers count.</param>
    /// <param name="errors">Says under which name the request's fields are reported.</param>
    public NewJob Create(JobRequest request, bool fromRest, FieldErrors errors) =>
        CreateWithArgs(request, fromRest, errors).Job;

    public (NewJob Job, object Args) CreateWithArgs(JobRequest request, bool fromRest, FieldErrors errors)
    {
        var kind = kinds.Require(request.Kind, fromRest, errors);
        var json = request.Args ?? TandemJson.EmptyObject;
        var args = JsonBinder.Bind(json, kind.ArgsType, errors.Under("args"), fromRest ? values.Input : values.Stored);
        return (Create(kind, args, TandemJson.Compact(json), request, errors), args!);
    }

    private NewJob Create(JobKind kind, object? args, string json, JobRequest request, FieldErrors errors)
    {
        ObjectValidator.Check(args, errors.Under("args"), services);
        request.CheckOptions(errors);
        errors.ThrowIfAny();
        return Build(kind.Name, kind.Queue, json, request);
    }

    /// <summary>Turns a job into its rows without checking it.</summary>
    public NewJob Build(string kind, string usualQueue, string json, JobRequest request)
    {
        var (visible, sealedArgs) = vault.Seal(json);
        var cause = OperationScope.Current;
        var terms = new JobTerms
        {
            Timeout = request.Timeout,
            Retry = request.Retry,
            KindAttempts =
                kinds.Find(kind)?.Retry.MaxAttempts is { } attempts && attempts != RetryStrategy.Jobs.MaxAttempts
                    ? attempts
                    : null,
            IsSealed = sealedArgs is not null,
            Trace = Activity.Current?.Id,
            Visit = cause?.Visit,
            User = cause?.User,
        };
        return new()
        {
            Kind = kind,
            Queue = request.Queue ?? usualQueue,
            Invocation = TypedJob.Invocation,
            Arguments = new TypedCall(kind, visible, TandemJson.Write(terms)).ToArguments(),
            SealedArgs = sealedArgs,
            Priority = request.Priority ?? 0,
            RunAt = request.RunAt?.UtcDateTime,
            Delay = request.Delay,
            UniqueKey = request.UniqueKey,
            ConcurrencyKey = request.ConcurrencyKey,
            After = request.After ?? [],
        };
    }
}
