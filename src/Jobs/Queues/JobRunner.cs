using System.Text.Json;
using Hangfire.Server;

namespace Tandem.Jobs;

/// <summary>Runs one attempt of a typed job, and hands the handler's open unit of work to the claim for its commit.</summary>
internal sealed class JobRunner(JobKinds kinds, SecretVault vault, Database database, Wakeups wakeups, IServiceScopeFactory scopes, QueryWatch queries, ValueJson values)
    : IDisposable
{
    /// <summary>Half of the pool stays free for requests, however many workers and polls there are.</summary>
    public SemaphoreSlim Slots { get; } = new(Math.Max(1, database.PoolSize / 2));

    /// <summary>Returns the job's result as JSON with its secrets masked, if it set one.</summary>
    public async Task<string?> RunAsync(TypedCall call, JobClaim claim, PerformContext context)
    {
        if (kinds.Find(call.Kind) is not { Handle: { } handle } kind)
        {
            throw new TandemException(ErrorCodes.HandlerMissing, $"This node has no handler for the job kind '{call.Kind}'.");
        }

        var terms = call.ReadTerms();
        using var operation = claim.Operation = OperationScope.Begin();
        (operation.Visit, operation.User) = (terms.Visit, terms.User);
        using var activity = Tracing.Continue(kind.Name, terms.Trace)?.SetTag("job.id", claim.Id).SetTag("job.queue", claim.Queue);
        var args = ReadArgs(kind, vault.Open(call.Args, terms.IsSealed ? await JobStore.FindSealedArgsAsync(database, claim.Id) : null));
        var job = new JobContext(progress => SaveProgressAsync(claim, progress))
        {
            Values = values,
            Id = claim.Id,
            Attempt = context.GetJobParameter<int>(TypedJobFilterAttribute.FailuresParameter, allowStale: true) + 1,
            CreatedAt = context.BackgroundJob.CreatedAt,
            Timeout = terms.Timeout ?? kind.Timeout,
        };

        var scope = scopes.CreateAsyncScope();
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        (work.Slots, work.Label, work.CommittedBy, work.Abandoned) = (Slots, ClaimStore.LabelOf(claim.Id, claim.Token), "its job's success", null);
        claim.Attach(scope, work);

        var aborted = context.CancellationToken.ShutdownToken;
        using var timeout = job.Timeout is null ? null : CancellationTokenSource.CreateLinkedTokenSource(aborted);
        timeout?.CancelAfter(job.Timeout!.Value);
        try
        {
            var token = timeout?.Token ?? aborted;
            await (queries.IsOn ? queries.RunAsync(kind.Name, () => handle(scope.ServiceProvider, args, job, token)) : handle(scope.ServiceProvider, args, job, token));
            await work.FlushAllAsync();
            if (job.Result is null)
            {
                return null;
            }

            var result = vault.Seal(job.Result);
            claim.SealedResult = result.Sealed;
            return result.Visible;
        }
        catch (Exception exception)
        {
            activity.Fail(exception);
            await work.RollbackAsync();

            // Hangfire tells a cancelled job from a stopping node by this token, whatever the handler made of it.
            aborted.ThrowIfCancellationRequested();
            if (timeout?.IsCancellationRequested == true)
            {
                throw new TandemException(ErrorCodes.JobTimeout, $"The job did not finish within its timeout of {Durations.Format(job.Timeout!.Value)}.", exception);
            }

            throw;
        }
    }

    public void Dispose() => Slots.Dispose();

    private async Task SaveProgressAsync(JobClaim claim, JobProgress progress)
    {
        await JobStore.SetProgressAsync(database.Reserved, claim.Id, claim.Token, StoredProgress.Write(progress, vault));
        wakeups.Raise(Wake.Log);
    }

    private object ReadArgs(JobKind kind, string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, kind.ArgsType, values.Stored)!;
        }
        catch (JsonException exception)
        {
            throw new TandemException(ErrorCodes.Invalid, $"The stored arguments no longer fit {kind.ArgsType.Name} at {exception.Path}.", exception);
        }
    }
}
