using System.Data;
using System.Runtime.ExceptionServices;
using Npgsql;

namespace Tandem.Data;

/// <summary>
/// One transaction for a scope's state changes, events, jobs and own SQL. It opens on first use.
/// Tandem commits it after a job handler, and with a request's successful reply; elsewhere call
/// <see cref="CommitAsync"/>. Like a connection, it serves one caller at a time.
/// </summary>
/// <remarks>
/// What has not been committed when the scope ends is rolled back. A unit without SQL of its own shares its commit
/// with concurrent ones.
/// </remarks>
/// <example>
/// <code>
/// // In a hosted service, where nothing commits for you.
/// await using var scope = services.CreateAsyncScope();
/// scope.ServiceProvider.GetRequiredService&lt;IJobs&gt;().Enqueue(new ShipOrder(12));
/// await scope.ServiceProvider.GetRequiredService&lt;UnitOfWork&gt;().CommitAsync();
/// </code>
/// </example>
public sealed class UnitOfWork : ISqlSession, IAsyncDisposable, IDisposable
{
    private const int MaxFlushRounds = 32;

    private static readonly Statement EmptyQuery = new("SELECT");
    private static readonly Statement Commit = new("COMMIT");
    private static readonly Statement BeforeFence = new("SAVEPOINT fence");
    private static readonly Statement UndoFenced = new("ROLLBACK TO fence");

    private readonly Wakeups _wakeups;
    private readonly List<IPendingWrites> _pendingWrites = [];
    private readonly List<Statement> _queuedStatements = [];
    private readonly CommitHooks _hooks = new();
    private readonly ChangeTrackers _trackers = new();
    private WriteSet _writes = new();
    private bool _holdsConnectionPermit;

    internal UnitOfWork(ConnectionPool pool, Wakeups wakeups, WorkOwner owner, GroupCommitter? committer = null)
    {
        Connection = new WorkConnection(pool);
        Locks = new WorkLocks(this);
        Ids = new WorkIds(this);
        Committer = committer;
        _wakeups = wakeups;
        Owner = owner;
    }

    /// <summary>Who commits this unit.</summary>
    internal WorkOwner Owner { get; private set; }

    bool ISqlSession.IsTransactional => true;

    internal WorkConnection Connection { get; }

    internal CommitPolicy Commits { get; } = new();

    internal WorkLocks Locks { get; }

    internal WorkIds Ids { get; }

    /// <summary>Null for a unit that always commits alone.</summary>
    internal GroupCommitter? Committer { get; }

    /// <summary>The rows that go to the database with the unit's next SQL, or with its commit.</summary>
    internal WriteSet Writes
    {
        get
        {
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            return _writes;
        }
    }

    /// <summary>Whether the unit has needed no transaction of its own so far.</summary>
    internal bool CanShare =>
        Committer is not null
        && !Connection.IsOpen
        && !IsInTransaction
        && _queuedStatements.Count == 0
        && Isolation == IsolationLevel.ReadCommitted
        && System.Transactions.Transaction.Current is null;

    /// <summary>
    /// Set by a rollback if the unit had seen changes of its group that then failed to commit. A refusal that rests on
    /// them would be wrong, so the caller should get this instead.
    /// </summary>
    internal Exception? GroupFailure { get; private set; }

    /// <summary>The level of the open transaction, or of the next one.</summary>
    internal IsolationLevel Isolation { get; set; } = IsolationLevel.ReadCommitted;

    internal bool IsDisposed { get; private set; }

    internal bool IsInTransaction => Connection.Transaction is not null;

    /// <summary>Whether a transaction is open or writes are waiting for one.</summary>
    internal bool HasWork =>
        !HasOnlyPendingWrites || _pendingWrites.Count > 0 || _hooks.HasActions || LostWrites is not null;

    /// <summary>Whether the unit holds no lock, and has only writes that stay in memory when a transaction opens.</summary>
    internal bool HasOnlyPendingWrites =>
        !IsInTransaction && _queuedStatements.Count == 0 && _writes.IsEmpty && Locks.Member is null;

    /// <summary>Why writes that the unit had accepted were lost. It fails the commit, even if the app has caught it.</summary>
    internal Exception? LostWrites { get; set; }

    /// <summary>A data library has written in the open transaction.</summary>
    internal bool HasSavedRows { get; set; }

    /// <summary>Called once, when the current transaction has ended either way.</summary>
    internal Action? OnTransactionEnded { get; set; }

    /// <summary>Opens the transaction at an isolation level. Call it before anything is written.</summary>
    public async Task BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken = default)
    {
        if (HasWork)
        {
            throw new InvalidOperationException("The unit of work has begun already. On a route, use WithTransaction.");
        }

        Isolation = isolation;
        await OpenAsync(cancellationToken);
        Commits.HasBegunExplicitly = true;
        _trackers.OnBegun();
    }

    /// <summary>
    /// The open transaction, for EF Core's <c>UseTransaction</c>. Leave its commit to the unit of work.
    /// </summary>
    public async ValueTask<NpgsqlTransaction> GetTransactionAsync(CancellationToken cancellationToken = default)
    {
        await GetConnectionAsync(cancellationToken);
        return Connection.Transaction!;
    }

    /// <summary>The open connection, inside the transaction, for Dapper or plain Npgsql. Do not dispose it.</summary>
    public async ValueTask<NpgsqlConnection> GetConnectionAsync(CancellationToken cancellationToken = default)
    {
        await OpenAsync(cancellationToken);
        Commits.OnUsed();
        Locks.HasRunSql = true;
        if (!_writes.IsEmpty)
        {
            _queuedStatements.AddRange([Statement.SavePlanSettings, Statement.PlanByIndex]);
            QueueWrites();
            _queuedStatements.Add(Statement.RestorePlanSettings);
        }

        return await GetConnectionForTandemAsync(cancellationToken);
    }

    /// <summary>Makes everything durable. The unit can then be used again, for a new transaction.</summary>
    /// <exception cref="InvalidOperationException">
    /// Tandem commits this unit itself, as it does a job handler's.
    /// </exception>
    public Task CommitAsync()
    {
        if (Owner.CommitsWith is not null)
        {
            throw new InvalidOperationException(
                $"This unit of work commits together with {Owner.CommitsWith}. Return instead of calling CommitAsync."
            );
        }

        return CommitAsOwnerAsync();
    }

    /// <summary>Discards everything since the last commit.</summary>
    public Task RollbackAsync()
    {
        Locks.StopClock();
        return EndAsync(isCommitted: false);
    }

    /// <summary>The same as the other overload, for a part without a result.</summary>
    public Task NestAsync(Func<Task> part) =>
        NestAsync(async () =>
        {
            await part();
            return true;
        });

    /// <summary>
    /// Runs a part under a savepoint. If it throws, its SQL, state, entities, events and jobs are undone, and the unit
    /// can go on.
    /// </summary>
    public async Task<T> NestAsync<T>(Func<Task<T>> part)
    {
        using var hold = Commits.HoldBack();
        var savepoint = await CreateSavepointAsync();
        try
        {
            var result = await part();
            await ReleaseAsync(savepoint);
            return result;
        }
        catch when (Connection.IsUsable)
        {
            await RollbackToAsync(savepoint);
            throw;
        }
    }

    /// <summary>Discards whatever was not committed.</summary>
    public async ValueTask DisposeAsync()
    {
        var hasUncommittedWrites =
            HasSavedRows
            || _pendingWrites.Count > 0
            || _hooks.HasActions
            || !_writes.IsEmpty
            || _writes.Topics != WakeupTopics.None;
        if (!IsDisposed && hasUncommittedWrites)
        {
            Owner.OnAbandoned?.Invoke();
        }

        IsDisposed = true;
        await RollbackAsync();
        await Connection.ReleaseAsync();
    }

    /// <summary>Discards whatever was not committed.</summary>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    async ValueTask<BorrowedConnection> ISqlSession.BorrowAsync() =>
        new(await GetConnectionAsync(), disposesConnection: false);

    BorrowedConnection ISqlSession.Borrow() =>
        new(GetConnectionAsync().AsTask().GetAwaiter().GetResult(), disposesConnection: false);

    /// <summary>The open connection, for taking a lock or drawing ids. That needs none of the unit's rows to be sent.</summary>
    internal async ValueTask<NpgsqlConnection> GetConnectionForTandemAsync(
        CancellationToken cancellationToken = default
    )
    {
        var connection = await OpenAsync(cancellationToken);
        if (_queuedStatements.Count > 0)
        {
            // If they fail, they stay queued. The commit then fails too, even if the app swallows this error.
            _writes.Topics |= await WriteSet.SendAsync(connection, _queuedStatements);
            _queuedStatements.Clear();
        }

        return connection;
    }

    /// <summary>Rolls back for code that has refused to go on. Throws the <see cref="GroupFailure"/>, if there is one.</summary>
    internal async Task RollBackRefusalAsync()
    {
        await RollbackAsync();
        if (GroupFailure is not null)
        {
            ExceptionDispatchInfo.Throw(GroupFailure);
        }
    }

    /// <summary>Waits until the owner's <see cref="ConnectionLimit"/>, if it has one, lets the unit have a connection.</summary>
    internal async ValueTask TakeConnectionPermitAsync(CancellationToken cancellationToken = default)
    {
        // A unit that holds a connection or locks does not wait, since those who have the permits may be waiting for it.
        if (Owner.ConnectionLimit is { } limit && !_holdsConnectionPermit && !Connection.IsOpen && Locks.Member is null)
        {
            await limit.EnterAsync(cancellationToken);
            _holdsConnectionPermit = true;
        }
    }

    /// <summary>
    /// The only change of owner. ASP.NET Core creates a request's scope, and the app's middleware may use its unit,
    /// before Tandem has seen that the request has an Idempotency-Key.
    /// </summary>
    internal void HandOverToIdempotentRequest() => Owner = Owner.ForIdempotentRequest();

    /// <summary>Undoes <see cref="HandOverToIdempotentRequest"/>, for the app's middleware after the route.</summary>
    internal void HandBackToApp() => Owner = Owner.Previous ?? Owner;

    internal void AddTracker(IChangeTracker tracker) => _trackers.Add(tracker);

    internal async Task<Savepoint> CreateSavepointAsync()
    {
        // Everything that waits in memory is sent first, so that a rollback to the savepoint undoes only what follows.
        await FlushBuffersAndEntitiesAsync();
        var transaction = await GetTransactionAsync();
        await transaction.SaveAsync(Savepoint.Name);

        return new Savepoint(transaction, _hooks.CreateRestorePoint(), _trackers.CreateRestorePoint(), LostWrites);
    }

    /// <summary>Keeps what has been done since a savepoint.</summary>
    internal async Task ReleaseAsync(Savepoint savepoint)
    {
        await FlushBuffersAndEntitiesAsync();
        await GetConnectionAsync();
        await savepoint.Transaction.ReleaseAsync(Savepoint.Name);
    }

    /// <summary>Undoes what has been done since a savepoint.</summary>
    internal async Task RollbackToAsync(Savepoint savepoint)
    {
        _pendingWrites.Clear();
        _queuedStatements.Clear();
        _writes.ClearRows();
        Locks.Rows.Clear();
        LostWrites = savepoint.LostWrites;
        savepoint.RestoreHooks();
        savepoint.RestoreTrackers();

        await savepoint.Transaction.RollbackAsync(Savepoint.Name);
        await savepoint.Transaction.ReleaseAsync(Savepoint.Name);
    }

    /// <summary>
    /// Rolls back a transaction that began when the unit <see cref="HasOnlyPendingWrites"/>, and into which none of them has
    /// been flushed. They wait for the next one.
    /// </summary>
    internal async Task RollbackKeepingPendingWritesAsync()
    {
        _queuedStatements.Clear();
        await Connection.EndAsync();
        ReleaseConnectionPermit();
    }

    internal void WakeAfterCommit(WakeupTopics topics) => _writes.Topics |= topics;

    /// <summary>
    /// Sends a statement ahead of the next one or with the commit, which saves it a round trip of its own.
    /// </summary>
    internal void QueueStatement(Statement statement) => _queuedStatements.Add(statement);

    /// <summary>Sends a statement with the commit, if that is of the unit's own transaction.</summary>
    internal void BeforeCommit(Statement statement) => _hooks.Add(statement);

    /// <summary>
    /// Runs an action once the work is durable and the connection is back in its pool. It must not throw. Actions run
    /// in the order of their registration, those with <paramref name="isFirst"/> ahead of the others.
    /// </summary>
    internal void AfterCommit(Func<Task> action, bool isFirst = false) => _hooks.Add(action, isFirst);

    /// <summary>The unit's pending writes of one kind, if it has any.</summary>
    internal T? FindPending<T>()
        where T : class, IPendingWrites => _pendingWrites.OfType<T>().FirstOrDefault();

    /// <summary>The unit's pending writes of one kind, which are flushed before the commit.</summary>
    internal T GetOrAddPending<T>()
        where T : IPendingWrites, new()
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        Commits.OnUsed();
        if (_pendingWrites.OfType<T>().FirstOrDefault() is { } existing)
        {
            return existing;
        }

        var writes = new T();
        _pendingWrites.Add(writes);
        return writes;
    }

    /// <summary>Flushes the pending writes, including those that are added meanwhile, but not the entities.</summary>
    internal async Task FlushAsync()
    {
        while (_pendingWrites.Count > 0)
        {
            var writes = _pendingWrites[0];
            _pendingWrites.RemoveAt(0);
            await writes.FlushAsync(this);
        }
    }

    /// <summary>Flushes the pending writes of one kind, if there are any.</summary>
    internal Task FlushAsync<T>()
        where T : class, IPendingWrites
    {
        if (FindPending<T>() is not { } writes)
        {
            return Task.CompletedTask;
        }

        _pendingWrites.Remove(writes);
        return writes.FlushAsync(this);
    }

    /// <summary>Flushes the entities too, whose events may have handlers that change entities in turn.</summary>
    internal async Task FlushBuffersAndEntitiesAsync()
    {
        using var hold = Commits.HoldBack();
        await FlushAsync();

        var rounds = 0;
        while (await _trackers.FlushAsync())
        {
            if (rounds == MaxFlushRounds)
            {
                throw new TandemException(
                    ErrorCodes.EventLoop,
                    "Entities and the handlers of their events keep changing each other."
                );
            }

            await FlushAsync();
            rounds++;
        }
    }

    /// <summary>The owner's commit. Unlike <see cref="CommitAsync"/>, it is never refused.</summary>
    /// <param name="fenced">
    /// A job's state change, which commits too. If its fence refuses it, the unit stays as it was, for another try.
    /// </param>
    /// <param name="writer">The writer to share the commit through, in place of the one for requests.</param>
    internal async Task CommitAsOwnerAsync(WriteSet? fenced = null, SharedWriter? writer = null)
    {
        try
        {
            await FlushBuffersAndEntitiesAsync();
            if (LostWrites is not null)
            {
                ExceptionDispatchInfo.Throw(LostWrites);
            }

            Locks.StopClock();
            if (!await TryCommitSharedAsync(fenced, writer))
            {
                await CommitAloneAsync(fenced);
            }
        }
        catch (Exception exception) when (fenced is null || !DatabaseErrors.IsFenced(exception))
        {
            await EndAsync(isCommitted: false);
            throw;
        }

        var afterCommit = _hooks.CopyActions();
        await EndAsync(isCommitted: true);
        foreach (var action in afterCommit)
        {
            await action();
        }
    }

    private Task<bool> TryCommitSharedAsync(WriteSet? fenced, SharedWriter? writer)
    {
        if (!CanShare || !_writes.IsSmall)
        {
            return Task.FromResult(false);
        }

        WriteSet[] writes = fenced is null ? [_writes] : [_writes, fenced];
        if (Locks.Member is { } member)
        {
            return member.TryCommitAsync(writes, Locks.Rows, isFenced: fenced is not null);
        }

        var hasRows = fenced is not null || !_writes.IsEmpty;
        return hasRows ? (writer ?? Committer!.Writer).TryCommitAsync(writes) : Task.FromResult(false);
    }

    // All in one round trip. PostgreSQL answers COMMIT of an aborted transaction with a silent rollback. So a statement
    // always goes before it, which fails instead, and code that swallowed an SQL error is not told that its work is durable.
    private async Task CommitAloneAsync(WriteSet? fenced)
    {
        var topics = _writes.Topics | (fenced?.Topics ?? WakeupTopics.None);
        if (!HasOnlyPendingWrites || fenced is not null)
        {
            var connection = await OpenAsync(CancellationToken.None);
            _queuedStatements.Add(fenced is null && _writes.IsEmpty ? EmptyQuery : Statement.PlanByIndex);
            QueueWrites();
            Statement[] fencedWrites = fenced is null ? [] : [BeforeFence, .. WriteSet.StatementsFor(fenced)];
            try
            {
                topics |= await WriteSet.SendAsync(
                    connection,
                    [.. _queuedStatements, .. fencedWrites, .. _hooks.Statements, Commit]
                );
            }
            catch (PostgresException exception) when (fenced is not null && DatabaseErrors.IsFenced(exception))
            {
                // The rows before the savepoint stay written, but what they wanted to wake has not been read.
                _queuedStatements.Clear();
                WakeAfterCommit(WakeupTopics.ReadyJobs);
                await WriteSet.SendAsync(connection, [UndoFenced]);
                throw;
            }
        }

        _wakeups.Raise(topics);
    }

    private void QueueWrites()
    {
        _queuedStatements.AddRange(WriteSet.StatementsFor(_writes));
        _writes.ClearRows();
    }

    private async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        if (!IsInTransaction)
        {
            await BeginOwnTransactionAsync(cancellationToken);
        }

        await Locks.TakeOverFromGroupAsync();
        return Connection.Current;
    }

    private async Task BeginOwnTransactionAsync(CancellationToken cancellationToken)
    {
        if (Locks.Member is { } member)
        {
            await member.LeaveAsync();
        }

        await TakeConnectionPermitAsync(cancellationToken);
        await Connection.BeginAsync(Isolation, cancellationToken);
        if (Connection.Pool.TransactionSetupFor(Connection.Current) is { } setup)
        {
            _queuedStatements.Insert(0, setup);
        }

        if (Owner.TransactionLabel is { } label)
        {
            var setLabel = Statement.Named("SELECT set_config('application_name', @label, true)", new { label });
            _queuedStatements.Insert(0, setLabel);
        }
    }

    /// <summary>Gives back the connection, and resets the unit for its next transaction.</summary>
    private async Task EndAsync(bool isCommitted)
    {
        var member = Locks.Member;
        Locks.OnEnded();
        Ids.OnEnded();
        _pendingWrites.Clear();
        _queuedStatements.Clear();
        _hooks.Clear();
        _writes = new WriteSet();
        Isolation = IsolationLevel.ReadCommitted;
        HasSavedRows = false;
        LostWrites = null;
        Commits.OnEnded();
        _trackers.OnEnded(isCommitted);

        try
        {
            await Connection.EndAsync();
        }
        finally
        {
            GroupFailure = member is null ? null : await member.EndAsync(isCommitted);
            var ended = OnTransactionEnded;
            OnTransactionEnded = null;
            ended?.Invoke();
            ReleaseConnectionPermit();
        }
    }

    private void ReleaseConnectionPermit()
    {
        if (_holdsConnectionPermit)
        {
            _holdsConnectionPermit = false;
            Owner.ConnectionLimit!.Exit();
        }
    }
}
