using Hangfire.States;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>
/// A node's leased hold on one job. While nobody else touches the job, the claim is its lock and answers its reads.
/// Once somebody has, the claim is contended, and the worker locks and reads like any other client.
/// </summary>
internal sealed class JobClaim : IFetchedJob
{
    private readonly JobDispatcher _dispatcher;
    private AsyncServiceScope? _scope;

    public JobClaim(JobSnapshot snapshot, JobDispatcher dispatcher)
    {
        Known = new(snapshot);
        Id = snapshot.Id;
        Token = snapshot.Claim!.Value;
        Queue = snapshot.Queue!;
        Crashes = snapshot.Crashes;
        _dispatcher = dispatcher;
        JobId = Numbers.Text(Id);

        // Hangfire starts continuations before it commits their parent's state, which no fence can take back.
        IsContended = snapshot.IsBlocked || snapshot.State is null || Known.Parameters.ContainsKey("Continuations");
    }

    public long Id { get; }

    public string JobId { get; }

    public Guid Token { get; }

    public string Queue { get; }

    public int Crashes { get; }

    public long ClaimedAt { get; } = Environment.TickCount64;

    public KnownJob Known { get; set; }

    public bool IsContended { get; set; }

    public bool HasStarted { get; set; }

    /// <summary>The claim was taken over from a worker whose lease ran out.</summary>
    public bool IsRecovery { get; init; }

    /// <summary>A committed write has ended the claim, so there is nothing to hand back.</summary>
    public bool IsSettled { get; set; }

    /// <summary>The handler's unit of work, which waits to be committed with the job's success.</summary>
    public UnitOfWork? Work { get; private set; }

    /// <summary>Why that commit failed, which turns the success into a failed attempt.</summary>
    public Exception? WorkFailure { get; set; }

    /// <summary>The handler's whole result, encrypted, if it has secrets. It is stored with the job's success.</summary>
    public string? SealedResult { get; set; }

    public JobConnection? Connection { get; set; }

    public OperationScope? Operation { get; set; }

    public void Attach(AsyncServiceScope scope, UnitOfWork work)
    {
        _scope = scope;
        Work = work;
    }

    public void RemoveFromQueue()
    {
        if (!IsSettled)
        {
            IsSettled = true;
            Work?.RollbackAsync().GetAwaiter().GetResult();
            _dispatcher.HandBack([this]);
        }
    }

    /// <summary>Hangfire calls this when the node stops before the job ends. The attempt does not count.</summary>
    public void Requeue()
    {
        if (HasStarted && !IsSettled && Connection is { Storage: var storage })
        {
            var state = new EnqueuedState { Reason = "Its worker stopped" };
            new BackgroundJobStateChanger(storage.Filters).ChangeState(
                new(storage, Connection, JobId, state, ProcessingState.StateName)
            );
        }

        RemoveFromQueue();
    }

    public void Dispose()
    {
        _dispatcher.Forget(this);
        _scope?.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }
}
