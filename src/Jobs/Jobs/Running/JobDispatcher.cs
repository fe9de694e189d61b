namespace Tandem.Jobs;

/// <summary>
/// Claims jobs for all of a node's workers, many in one statement. It claims ahead only what the workers finished in
/// the last few moments, so slow jobs are not hoarded, and it hands back what has waited too long.
/// </summary>
internal sealed class JobDispatcher(Database database, Wakeups wakeups, JobSettings settings, ErrorHandler errors)
    : IDisposable
{
    private const int PaceWindowMs = 50;
    private const int MostAhead = 1000;
    private const int LongestWaitMs = 500;
    private const int PollMs = 1000;
    private const int ThrottledPollMs = 50;

    private readonly object _gate = new();
    private readonly Queue<JobClaim> _ready = new();
    private readonly HashSet<JobClaim> _held = [];
    private readonly Queue<long> _finishedAt = new();
    private readonly Signal _signal = new();
    private readonly CrashLoopGuard _probation = new();
    private Thread? _thread;
    private int _idle;
    private bool _mayFindJobs = true;
    private bool _isThrottled;
    private bool _isStopped;

    // Limits are counted when jobs are claimed, so there is little claiming ahead while a limited queue has jobs waiting.
    private int Ahead => _isThrottled ? Math.Min(_finishedAt.Count, settings.Workers / 2) : _finishedAt.Count;

    private bool WantsJobs => _mayFindJobs && _ready.Count < _idle + ((Ahead + 1) / 2);

    public void Start()
    {
        wakeups.Subscribe(WakeupTopics.ReadyJobs, () => Change(() => _mayFindJobs = true));
        _thread = new(ClaimUntilStopped) { IsBackground = true, Name = "Tandem dispatcher" };
        _thread.UnsafeStart();
    }

    /// <summary>Stops claiming, and hands back the jobs that have not started.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            _isStopped = true;
        }

        _signal.Set();
        _thread?.Join();
    }

    /// <summary>Blocks a worker until there is a job for it.</summary>
    public JobClaim Take(CancellationToken stopping)
    {
        using var registration = stopping.UnsafeRegister(_ => Change(() => Monitor.PulseAll(_gate)), null);
        lock (_gate)
        {
            _idle++;
            try
            {
                while (true)
                {
                    stopping.ThrowIfCancellationRequested();
                    SignalIfWanting();
                    if (!_isStopped && _ready.TryDequeue(out var claim))
                    {
                        return claim;
                    }

                    Monitor.Wait(_gate);
                }
            }
            finally
            {
                _idle--;
            }
        }
    }

    /// <summary>Takes on a claim that was made elsewhere, so that its lease is renewed.</summary>
    public void Hold(JobClaim claim) => Change(() => _held.Add(claim));

    public void Forget(JobClaim claim)
    {
        lock (_gate)
        {
            _held.Remove(claim);
            _mayFindJobs |= _probation.End(claim) || _isThrottled;
            if (claim.HasStarted && _finishedAt.Count < MostAhead)
            {
                _finishedAt.Enqueue(Environment.TickCount64);
            }
        }
    }

    public List<(long JobId, Guid Claim)> Held()
    {
        lock (_gate)
        {
            return [.. _held.Select(claim => (claim.Id, claim.Token))];
        }
    }

    public void HandBack(IReadOnlyList<JobClaim> claims, long? rank = null)
    {
        try
        {
            if (claims.Count > 0)
            {
                wakeups.Raise(
                    ClaimStore.Release(database.Reserved, claims.SelectArray(claim => (claim.Id, claim.Token)), rank)
                );
            }
        }
        catch (Exception exception)
        {
            // No longer renewed, the claims end with their leases.
            errors.Handle(exception, new(nameof(JobDispatcher), "background"));
        }
    }

    public void Dispose() => Stop();

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            SignalIfWanting();
        }
    }

    private void SignalIfWanting()
    {
        if (WantsJobs)
        {
            _signal.Set();
        }
    }

    private void ClaimUntilStopped()
    {
        var polledAt = 0L;
        while (true)
        {
            var now = Environment.TickCount64;
            List<JobClaim> unwanted = [];
            ClaimRequest? request = null;
            bool isStopped;
            int pause;
            lock (_gate)
            {
                while (_finishedAt.TryPeek(out var oldest) && now - oldest > PaceWindowMs)
                {
                    _finishedAt.Dequeue();
                }

                isStopped = _isStopped;
                while (_ready.TryPeek(out var next) && (isStopped || now - next.ClaimedAt > LongestWaitMs))
                {
                    unwanted.Add(_ready.Dequeue());
                }

                var pollMs = _isThrottled ? ThrottledPollMs : PollMs;
                _mayFindJobs |= now - polledAt >= pollMs;
                pause = _ready.Count > 0 ? Math.Min(pollMs, LongestWaitMs / 4) : pollMs;
                if (WantsJobs && !isStopped)
                {
                    // Cleared before the claim, so that a wake-up during it is not lost.
                    _mayFindJobs = false;
                    polledAt = now;
                    request = new(
                        _idle + Ahead - _ready.Count,
                        settings.Lease,
                        [.. settings.Queues],
                        [.. _held.CountBy(claim => claim.Queue)],
                        _probation.MostCrashes
                    );
                }
            }

            if (request is not null)
            {
                unwanted.AddRange(Claim(request));
            }

            HandBack(unwanted);
            unwanted.ForEach(Forget);
            if (isStopped)
            {
                return;
            }

            _signal.Wait(TimeSpan.FromMilliseconds(request is null ? pause : 0));
        }
    }

    /// <summary>Returns the claims that may not start here now.</summary>
    private List<JobClaim> Claim(ClaimRequest request)
    {
        try
        {
            var (jobs, isThrottled) = ClaimStore.Claim(database.Claims, request);
            var claims = jobs.ConvertAll(job => new JobClaim(job, this));
            lock (_gate)
            {
                _mayFindJobs |= claims.Count > 0;
                _isThrottled = isThrottled;
                var refused = claims.FindAll(claim => !_probation.TryBegin(claim));
                foreach (var claim in claims.Except(refused))
                {
                    _held.Add(claim);
                    _ready.Enqueue(claim);
                    Monitor.Pulse(_gate);
                }

                return refused;
            }
        }
        catch (Exception exception)
        {
            errors.Handle(exception, new(nameof(JobDispatcher), "background"));
            Thread.Sleep(LongestWaitMs);
            return [];
        }
    }
}
