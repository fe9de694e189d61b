using System.Collections.Concurrent;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>Renews this node's claims and locks. It has a thread of its own, so a starved thread pool costs no lease.</summary>
internal sealed class LeaseKeeper : IDisposable
{
    private readonly ConnectionPool _pool;
    private readonly TimeSpan _lease;
    private readonly ErrorHandler _errors;
    private readonly JobDispatcher _dispatcher;
    private readonly ConcurrentDictionary<Guid, bool> _lockOwners = new();
    private readonly ManualResetEventSlim _stopped = new();
    private readonly Thread _thread;

    public LeaseKeeper(Database database, JobSettings settings, JobDispatcher dispatcher, ErrorHandler errors)
    {
        _pool = database.Reserved;
        _lease = settings.Lease;
        _dispatcher = dispatcher;
        _errors = errors;
        _thread = new(RenewUntilStopped) { IsBackground = true, Name = "Tandem leases" };
        _thread.UnsafeStart();
    }

    /// <exception cref="DistributedLockTimeoutException">Another holder kept the lock for the whole timeout.</exception>
    public IDisposable Lock(string resource, long? jobId, TimeSpan timeout)
    {
        var owner = Guid.NewGuid();
        var deadline = Environment.TickCount64 + timeout.TotalMilliseconds;
        for (
            var pause = 2;
            !LockStore.TryAcquire(_pool, resource, owner, _lease, jobId);
            pause = Math.Min(2 * pause, 200)
        )
        {
            if (Environment.TickCount64 >= deadline)
            {
                throw new DistributedLockTimeoutException(resource);
            }

            Thread.Sleep(pause);
        }

        _lockOwners[owner] = true;
        return new HeldLock(this, resource, owner);
    }

    public void Dispose()
    {
        _stopped.Set();
        _thread.Join();
    }

    private void RenewUntilStopped()
    {
        var pause = _lease / 4;
        while (!_stopped.Wait(pause))
        {
            try
            {
                if (_dispatcher.Held() is [_, ..] claims)
                {
                    ClaimStore.Renew(_pool, claims, _lease);
                }

                if (!_lockOwners.IsEmpty)
                {
                    LockStore.Renew(_pool, [.. _lockOwners.Keys], _lease);
                }

                pause = _lease / 4;
            }
            catch (Exception exception)
            {
                _errors.Handle(exception, new(nameof(LeaseKeeper), "background"));
                pause = _lease / 20;
            }
        }
    }

    private sealed class HeldLock(LeaseKeeper keeper, string resource, Guid owner) : IDisposable
    {
        public void Dispose()
        {
            try
            {
                keeper._lockOwners.TryRemove(owner, out _);
                LockStore.Release(keeper._pool, resource, owner);
            }
            catch (Exception exception) when (DatabaseErrors.IsTransient(exception))
            {
                // No longer renewed, the lock ends with its lease.
            }
        }
    }
}
