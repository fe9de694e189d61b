using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>One Hangfire client's view of the storage: its claim, its locks, and the versions of the jobs that it has read.</summary>
internal sealed class JobConnection(TandemJobStorage storage, UnitOfWork? work) : StockConnection(storage.Stock)
{
    private const string JobLockPrefix = "job:";
    private const string JobLockSuffix = ":state-lock";

    private Dictionary<long, KnownJob>? _known;
    private Dictionary<string, int>? _lockDepths;

    public TandemJobStorage Storage => storage;

    public UnitOfWork? Work => work;

    public JobClaim? Claim
    {
        get;
        set
        {
            field = value;
            value?.Connection = this;
        }
    }

    /// <summary>The transaction that is changing the claimed job's state, while there is one.</summary>
    public JobTransaction? Changing { get; set; }

    public bool IsChangingClaimedJob =>
        Claim is not null && _lockDepths?.ContainsKey(JobLockPrefix + Claim.JobId + JobLockSuffix) == true;

    private ISqlSession Session => work ?? (ISqlSession)storage.Database;

    public static long IdOf(string jobId) =>
        Numbers.ParseId(jobId) ?? throw new ArgumentException($"'{jobId}' is not a job id.", nameof(jobId));

    public KnownJob? KnownJob(long id) => Claim?.Id == id ? Claim.Known : _known?.GetValueOrDefault(id);

    public override IFetchedJob FetchNextJob(string[] queues, CancellationToken cancellationToken) =>
        Claim = storage.Lifecycle.Claim(cancellationToken);

    public override IWriteOnlyTransaction CreateWriteTransaction() => new JobTransaction(this);

    public override DateTime GetUtcDateTime() => LockStore.Now(storage.Database);

    public override JobData? GetJobData(string jobId)
    {
        if (Claim is { } claim && claim.JobId == jobId)
        {
            return !claim.IsContended || Refresh(claim) ? claim.Known.ToJobData() : null;
        }

        if (Numbers.ParseId(jobId) is not { } id || ClaimStore.Find(Session, id) is not { } snapshot)
        {
            return null;
        }

        return ((_known ??= [])[id] = new(snapshot)).ToJobData();
    }

    public override string? GetJobParameter(string id, string name) =>
        Claim?.JobId == id && Changing?.Parameters.TryGetValue(name, out var pending) == true
            ? pending
            : Stock.GetJobParameter(id, name);

    public override void SetJobParameter(string id, string name, string? value)
    {
        // A filter's count of attempts must stand or fall with the state change that it belongs to.
        if (Claim?.JobId == id && Changing is not null)
        {
            Changing.SetJobParameter(id, name, value);
            return;
        }

        HangfireStatements.SetParameter(IdOf(id), name, value).Execute(Session);
        KnownJob(IdOf(id))?.Parameters[name] = value;
    }

    public override IDisposable AcquireDistributedLock(string resource, TimeSpan timeout)
    {
        ArgumentException.ThrowIfNullOrEmpty(resource);
        var jobId =
            resource.StartsWith(JobLockPrefix, StringComparison.Ordinal)
            && resource.EndsWith(JobLockSuffix, StringComparison.Ordinal)
            && resource.Length > JobLockPrefix.Length + JobLockSuffix.Length
                ? Numbers.ParseId(resource[JobLockPrefix.Length..^JobLockSuffix.Length])
                : null;
        var depths = _lockDepths ??= [];
        var held = depths.ContainsKey(resource) ? null : Acquire(resource, jobId, timeout);
        depths[resource] = depths.GetValueOrDefault(resource) + 1;
        return new Release(() =>
        {
            if (--depths[resource] == 0)
            {
                depths.Remove(resource);
                _known?.Remove(jobId ?? 0);
            }

            held?.Dispose();
        });
    }

    private IDisposable? Acquire(string resource, long? jobId, TimeSpan timeout)
    {
        if (Claim is { } claim && claim.Id == jobId)
        {
            return claim.IsContended
                ? storage.Writer.RetryWhileDatabaseIsDown(() => storage.Leases.Lock(resource, jobId, timeout))
                : null;
        }

        // Inside a transaction the job's row is the lock. A lock taken on another connection would wait for that row.
        if (jobId is { } id && (work is not null || System.Transactions.Transaction.Current is not null))
        {
            HangfireStatements.RaiseVersion(id).Execute(Session);
            return null;
        }

        return storage.Leases.Lock(resource, jobId, timeout);
    }

    /// <summary>False when the job is no longer this worker's to change, or must not start because its queue is paused.</summary>
    private bool Refresh(JobClaim claim)
    {
        var snapshot = storage.Writer.RetryWhileDatabaseIsDown(() =>
            ClaimStore.Find(storage.Database.Reserved, claim.Id)
        );
        if (
            snapshot?.Claim != claim.Token
            || (
                snapshot.IsBlocked
                && !claim.HasStarted
                && !claim.IsRecovery
                && JobStates.From(snapshot.State ?? "") != JobState.Running
            )
        )
        {
            return false;
        }

        claim.Known = new(snapshot);
        return true;
    }

    private sealed class Release(Action release) : IDisposable
    {
        private Action? _release = release;

        public void Dispose() => Interlocked.Exchange(ref _release, null)?.Invoke();
    }
}
