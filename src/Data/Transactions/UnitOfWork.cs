using Npgsql;

namespace Tandem.Data;

/// <summary>
/// One transaction for a scope's state changes, events, jobs and own SQL. It opens on first use.
/// Tandem commits it after a job handler, and after a route that has <c>WithTandem</c>; elsewhere call <see cref="CommitAsync"/>.
/// Like a connection, it serves one caller at a time.
/// </summary>
public sealed class UnitOfWork : ISqlSession, IAsyncDisposable, IDisposable
{
    private const string Savepoint = "tandem";

    private readonly ConnectionPool _pool;
    private readonly Wakeups _wakeups;
    private readonly List<IPendingWrites> _pending = [];
    private readonly List<Statement> _queued = [];
    private readonly List<Statement> _beforeCommit = [];
    private readonly List<(Func<Task> Run, bool IsFirst)> _afterCommit = [];
    private NpgsqlTransaction? _transaction;
    private NpgsqlConnection? _connection;
    private WakeupTopics _wake;
    private System.Data.IsolationLevel _isolation = System.Data.IsolationLevel.ReadCommitted;
    private bool _hasSlot;
    private bool _disposed;

    internal UnitOfWork(ConnectionPool pool, Wakeups wakeups, WorkOwner owner)
    {
        _pool = pool;
        _wakeups = wakeups;
        Owner = owner;
    }

    /// <summary>Who commits this unit.</summary>
    internal WorkOwner Owner { get; private set; }

    bool ISqlSession.IsTransactional => true;

    /// <summary>Whether a transaction is open or writes are waiting for one.</summary>
    internal bool HasWork => _connection is not null || _pending.Count + _queued.Count + _afterCommit.Count > 0;

    internal IChangeTracker? Tracker { get; set; }

    /// <summary>Called once, when the current transaction has ended either way.</summary>
    internal Action? Ended { get; set; }

    /// <summary>Opens the transaction at an isolation level. Call it before anything is written.</summary>
    public async Task BeginAsync(System.Data.IsolationLevel isolation, CancellationToken cancellationToken = default)
    {
        _isolation = HasWork
            ? throw new InvalidOperationException(
                "The unit of work has begun already. On a route, use WithTransaction."
            )
            : isolation;
        await OpenAsync(cancellationToken);
        Tracker?.OnBegun();
    }

    /// <summary>The open transaction, for EF Core's <c>UseTransaction</c>. Leave its commit to the unit of work.</summary>
    public async ValueTask<NpgsqlTransaction> GetTransactionAsync(CancellationToken cancellationToken = default)
    {
        await GetConnectionAsync(cancellationToken);
        return _transaction!;
    }

    /// <summary>The open connection, inside the transaction, for Dapper or plain Npgsql. Do not dispose it.</summary>
    public async ValueTask<NpgsqlConnection> GetConnectionAsync(CancellationToken cancellationToken = default)
    {
        var connection = await OpenAsync(cancellationToken);
        if (_queued.Count > 0)
        {
            await using var batch = Statement.Batch(connection, _queued);
            _queued.Clear();
            await batch.ExecuteNonQueryAsync(CancellationToken.None);
        }

        return connection;
    }

    /// <summary>Makes everything durable. The unit can then be used again, for a new transaction.</summary>
    /// <exception cref="InvalidOperationException">Tandem commits this unit itself, as it does a job handler's.</exception>
    public Task CommitAsync() =>
        Owner.CommitsWith is null
            ? CompleteAsync()
            : throw new InvalidOperationException(
                $"This unit of work commits together with {Owner.CommitsWith}. Return instead of calling CommitAsync."
            );

    /// <summary>Discards everything since the last commit.</summary>
    public Task RollbackAsync() => EndAsync(isCommitted: false);

    /// <summary>Discards whatever was not committed.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!_disposed && (_pending.Count + _afterCommit.Count > 0 || _wake != WakeupTopics.None))
        {
            Owner.OnAbandoned?.Invoke();
        }

        _disposed = true;
        await RollbackAsync();
    }

    /// <summary>Discards whatever was not committed.</summary>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    async ValueTask<BorrowedConnection> ISqlSession.BorrowAsync() => new(await GetConnectionAsync(), owned: false);

    BorrowedConnection ISqlSession.Borrow() =>
        new(GetConnectionAsync().AsTask().GetAwaiter().GetResult(), owned: false);

    /// <summary>
    /// The only change of owner. ASP.NET Core creates a request's scope, and the app's middleware may use its unit,
    /// before Tandem has seen that the request has an Idempotency-Key.
    /// </summary>
    internal void HandOverToIdempotentRequest() => Owner = Owner.ForIdempotentRequest();

    internal void WakeAfterCommit(WakeupTopics topics) => _wake |= topics;

    /// <summary>Sends a statement ahead of the next one or with the commit, which saves it a round trip of its own.</summary>
    internal void Queue(Statement statement) => _queued.Add(statement);

    /// <summary>Sends a statement with the commit.</summary>
    internal void BeforeCommit(Statement statement) => _beforeCommit.Add(statement);

    /// <summary>Runs once the work is durable and the connection is back in its pool. It must not throw.</summary>
    internal void AfterCommit(Func<Task> action, bool isFirst = false) => _afterCommit.Add((action, isFirst));

    /// <summary>The unit's buffer of one kind of write, if it has one.</summary>
    internal T? PendingOrNull<T>()
        where T : class, IPendingWrites => _pending.OfType<T>().FirstOrDefault();

    /// <summary>The unit's buffer of one kind of write, which is flushed before the commit.</summary>
    internal T Pending<T>()
        where T : IPendingWrites, new()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_pending.OfType<T>().FirstOrDefault() is not { } writes)
        {
            _pending.Add(writes = new T());
        }

        return writes;
    }

    internal async Task FlushAsync()
    {
        while (_pending is [var next, ..])
        {
            _pending.RemoveAt(0);
            await next.FlushAsync(this);
        }
    }

    internal Task FlushAsync<T>()
        where T : class, IPendingWrites =>
        PendingOrNull<T>() is { } writes && _pending.Remove(writes) ? writes.FlushAsync(this) : Task.CompletedTask;

    internal async Task CompleteAsync()
    {
        Func<Task>[]? afterCommit = null;
        try
        {
            await FlushAllAsync();
            if (_connection is not null || _queued.Count > 0)
            {
                // PostgreSQL answers COMMIT of an aborted transaction with a silent rollback. The statement before it
                // fails instead, so code that swallowed an SQL error cannot be told that its work is durable.
                var connection = await OpenAsync(CancellationToken.None);
                await using var commit = Statement.Batch(
                    connection,
                    [.. _queued.DefaultIfEmpty(new("SELECT")), .. _beforeCommit, new("COMMIT")]
                );
                await commit.ExecuteNonQueryAsync();
            }

            _wakeups.Raise(_wake);
            afterCommit =
                _afterCommit.Count == 0
                    ? []
                    : [.. _afterCommit.OrderByDescending(action => action.IsFirst).Select(action => action.Run)];
        }
        finally
        {
            await EndAsync(isCommitted: afterCommit is not null);
        }

        foreach (var action in afterCommit)
        {
            await action();
        }
    }

    /// <summary>Flushes the entities too, whose events may have handlers that change entities in turn.</summary>
    internal async Task FlushAllAsync()
    {
        await FlushAsync();
        for (var round = 0; Tracker is not null && await Tracker.FlushAsync(); round++)
        {
            await (
                round < 32
                    ? FlushAsync()
                    : throw new TandemException(
                        ErrorCodes.EventLoop,
                        "Entities and the handlers of their events keep changing each other."
                    )
            );
        }
    }

    /// <summary>The same as the other overload, for a part without a result.</summary>
    public Task NestAsync(Func<Task> part) =>
        NestAsync(async () =>
        {
            await part();
            return true;
        });

    /// <summary>Runs a part under a savepoint. If it throws, its SQL, state, entities, events and jobs are undone, and the unit can go on.</summary>
    public async Task<T> NestAsync<T>(Func<Task<T>> part)
    {
        await FlushAllAsync();
        await GetConnectionAsync();
        await _transaction!.SaveAsync(Savepoint);
        var beforeCommit = _beforeCommit.Count;
        var afterCommit = _afterCommit.Count;
        var restore = Tracker?.Mark();
        try
        {
            var result = await part();
            await FlushAllAsync();
            await GetConnectionAsync();
            await _transaction.ReleaseAsync(Savepoint);
            return result;
        }
        catch when (_connection is { State: System.Data.ConnectionState.Open })
        {
            _pending.Clear();
            _queued.Clear();
            _beforeCommit.RemoveRange(beforeCommit, _beforeCommit.Count - beforeCommit);
            _afterCommit.RemoveRange(afterCommit, _afterCommit.Count - afterCommit);
            (restore ?? (() => Tracker?.OnEnded(isCommitted: false)))();
            await _transaction.RollbackAsync(Savepoint);
            await _transaction.ReleaseAsync(Savepoint);
            throw;
        }
    }

    private async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_connection is null)
        {
            if (Owner.ConnectionLimit is { } limit && !_hasSlot)
            {
                await limit.WaitAsync(cancellationToken);
                _hasSlot = true;
            }

            _connection = await _pool.OpenAsync(cancellationToken);
            _transaction = await _connection.BeginTransactionAsync(_isolation, cancellationToken);
            if (Owner.TransactionLabel is { } label)
            {
                _queued.Insert(
                    0,
                    Statement.Named("SELECT set_config('application_name', @label, true)", new { label })
                );
            }
        }

        return _connection;
    }

    private async Task EndAsync(bool isCommitted)
    {
        _pending.Clear();
        _queued.Clear();
        _beforeCommit.Clear();
        _afterCommit.Clear();
        _wake = WakeupTopics.None;
        _isolation = System.Data.IsolationLevel.ReadCommitted;
        Tracker?.OnEnded(isCommitted);
        var connection = _connection;
        _connection = null;
        _transaction = null;
        try
        {
            // Closing rolls back an open transaction.
            await (connection?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (NpgsqlException)
        {
            // The connection is broken, so the server has rolled back already.
        }
        finally
        {
            var ended = Ended;
            Ended = null;
            ended?.Invoke();
            if (_hasSlot)
            {
                _hasSlot = false;
                Owner.ConnectionLimit!.Release();
            }
        }
    }
}
