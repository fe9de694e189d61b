namespace Tandem.Jobs;

/// <summary>Claims jobs for the workers that serve the same queues, many in one statement, on a thread of its own.</summary>
/// <remarks>
/// It claims one job for each free place, and prefetches as many more as have finished in the last few moments. So slow jobs
/// are not hoarded. A prefetched job that finds no place in time is handed back.
/// </remarks>
internal sealed class JobDispatcher(Database database, Wakeups wakeups, JobSettings settings, ErrorHandler errors)
{
    private const int MaxJobsPerClaim = 1000;
    private const int MaxWaitForWorkerMs = 500;
    private const int StaleCheckIntervalMs = MaxWaitForWorkerMs / 4;
    private const int PollIntervalMs = 1000;
    private const int ThrottledPollIntervalMs = 50;
    private const int PauseAfterFailureMs = 500;

    // Wakes the claiming thread.
    private readonly Signal _signal = new();
    private Thread? _thread;

    // Guards all the fields below it, and the slots. Idle workers wait on its monitor.
    private readonly object _gate = new();

    // The claims that wait for a place.
    private readonly Queue<JobClaim> _ready = new();

    // All the claims whose leases this node renews, running or not.
    private readonly HashSet<JobClaim> _held = [];
    private readonly RecentCount _finished = new();
    private readonly CrashLoopGuard _crashLoopGuard = new();
    private Action<JobClaim>? _startJob;
    private int _idleWorkers;
    private long _lastPollTime;

    // Each is false from a claim that found nothing until the next wake-up or poll.
    private bool _mayFindJobs = true;
    private bool _mayFindJobsForReserve = true;

    // Whether a queue with limits had jobs waiting at the last claim.
    private bool _isThrottled;
    private bool _isStopped;

    /// <summary>Says which queues to claim from. Null if that is not known yet.</summary>
    public required Func<QueueSelection?> SelectQueues { get; init; }

    /// <summary>For Tandem's own workers. Without slots, workers wait in <see cref="Take"/>, each on its thread.</summary>
    public JobSlots? Slots { get; init; }

    public bool Prefetches { get; init; } = true;

    private int FreePlaces => _startJob is null ? _idleWorkers : Slots!.CountFree();

    // A job counts against its queue's limits from its claim on, so little is prefetched while such a queue has jobs.
    private int PrefetchCount
    {
        get
        {
            var limit = _isThrottled
                ? Math.Min(settings.Workers ?? JobSlots.Threads, JobSlots.Threads) / 2
                : RecentCount.Max;
            return Prefetches ? Math.Min(_finished.Value, limit) : 0;
        }
    }

    // More are claimed once half of the prefetched jobs have been taken.
    private bool WantsJobs => _mayFindJobs && _ready.Count < FreePlaces + ((PrefetchCount + 1) / 2);

    // The node is full, and no place has come free for a while.
    private bool WantsJobsForReserve =>
        _mayFindJobsForReserve
        && _startJob is not null
        && _finished.Value == 0
        && FreePlaces == 0
        && Slots!.FreeInReserve > 0;

    public void Start()
    {
        // The cursor may have passed over the jobs of a queue that is now resumed.
        var cursor = new ClaimCursor(database, SelectQueues);
        wakeups.Subscribe(WakeupTopics.PausedQueues, cursor.Rewind);
        wakeups.Subscribe(WakeupTopics.ReadyJobs, OnJobsReady);
        _thread = new Thread(() => ClaimUntilStopped(cursor)) { IsBackground = true, Name = "Tandem dispatcher" };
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

    /// <summary>Sets what is called with each job that has got a slot, and must return at once. Null starts none.</summary>
    public void StartJobsWith(Action<JobClaim>? startJob)
    {
        lock (_gate)
        {
            _startJob = startJob;
            FillPlaces();
        }
    }

    /// <summary>Blocks a worker until there is a job for it.</summary>
    public JobClaim Take(CancellationToken stopping)
    {
        using var registration = stopping.UnsafeRegister(_ => WakeAllWorkers(), state: null);
        lock (_gate)
        {
            _idleWorkers++;
            try
            {
                while (true)
                {
                    stopping.ThrowIfCancellationRequested();
                    FillPlaces();
                    if (!_isStopped && _ready.TryDequeue(out var claim))
                    {
                        return claim;
                    }

                    Monitor.Wait(_gate);
                }
            }
            finally
            {
                _idleWorkers--;
            }
        }
    }

    /// <summary>Takes on a claim that was made elsewhere, so that its lease is renewed.</summary>
    public void Hold(JobClaim claim)
    {
        lock (_gate)
        {
            _held.Add(claim);
        }
    }

    /// <inheritdoc cref="JobClaim.StopBeingBusy"/>
    public void StopBeingBusy(JobClaim claim)
    {
        lock (_gate)
        {
            Slots?.StopBeingBusy(claim);
            FillPlaces();
        }
    }

    /// <inheritdoc cref="JobClaim.FreeSlot"/>
    public void FreeSlot(JobClaim claim)
    {
        lock (_gate)
        {
            Slots?.Free(claim);
            FillPlaces();
        }
    }

    /// <summary>Stops renewing the lease of a claim that the node is done with.</summary>
    public void Forget(JobClaim claim)
    {
        lock (_gate)
        {
            _held.Remove(claim);

            // The end of this job may make room for one that was held back.
            var wasSuspect = _crashLoopGuard.End(claim);
            _mayFindJobs |= wasSuspect || _isThrottled;
            _mayFindJobsForReserve = true;

            if (claim.HasStarted)
            {
                _finished.Add();
            }

            Slots?.Free(claim);
            FillPlaces();
        }
    }

    public List<(long JobId, Guid Claim)> ListHeldClaims()
    {
        lock (_gate)
        {
            return [.. _held.Select(claim => (claim.Id, claim.Token))];
        }
    }

    /// <summary>Releases claims in the database, as <see cref="ClaimStore.Release"/> describes.</summary>
    public void HandBack(IReadOnlyList<JobClaim> claims, long? rank = null)
    {
        if (claims.Count == 0)
        {
            return;
        }

        try
        {
            var released = claims.SelectArray(claim => claim.ToReleased());
            var topics = ClaimStore.Release(database.Reserved, released, rank);
            wakeups.Raise(topics);
        }
        catch (Exception exception)
        {
            // Nothing is lost: the claims are no longer renewed, so they end with their leases.
            Report(exception);
        }
    }

    private void OnJobsReady()
    {
        lock (_gate)
        {
            _mayFindJobs = true;
            _mayFindJobsForReserve = true;
            FillPlaces();
        }
    }

    private void WakeAllWorkers()
    {
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
        }
    }

    // Starts the ready jobs that have a slot, and has more claimed if places are left.
    private void FillPlaces()
    {
        while (_startJob is not null && !_isStopped && _ready.TryPeek(out var claim) && Slots!.TryTake(claim))
        {
            _startJob(_ready.Dequeue());
        }

        if (WantsJobs || WantsJobsForReserve)
        {
            _signal.Set();
        }
    }

    private void ClaimUntilStopped(ClaimCursor cursor)
    {
        while (true)
        {
            var round = PlanRound();
            if (round.Request is not null)
            {
                var refused = ClaimJobs(cursor, round.Request, round.IsForReserve);
                round.Unwanted.AddRange(refused);
            }

            HandBack(round.Unwanted);
            foreach (var claim in round.Unwanted)
            {
                Forget(claim);
            }

            if (round.IsLast)
            {
                return;
            }

            _signal.Wait(TimeSpan.FromMilliseconds(round.PauseMs));
        }
    }

    // Decides under the lock what the claiming thread then does outside it.
    private Round PlanRound()
    {
        var now = Environment.TickCount64;
        lock (_gate)
        {
            var unwanted = DequeueUnwantedClaims(now);

            var pollIntervalMs = _isThrottled ? ThrottledPollIntervalMs : PollIntervalMs;
            if (now - _lastPollTime >= pollIntervalMs)
            {
                _mayFindJobs = true;
                _mayFindJobsForReserve = true;
            }

            // These depend on the clock, so each is read once.
            var wantsJobs = WantsJobs;
            var isForReserve = !wantsJobs && WantsJobsForReserve;
            if (_isStopped || !(wantsJobs || isForReserve))
            {
                var isChanging = _held.Count > 0;
                var pauseMs = isChanging ? Math.Min(pollIntervalMs, StaleCheckIntervalMs) : pollIntervalMs;
                return new Round(unwanted, pauseMs) { IsLast = _isStopped };
            }

            if (SelectQueues() is not { } queues)
            {
                return new Round(unwanted, ThrottledPollIntervalMs);
            }

            // Cleared before the claim, so that a wake-up during it is not lost.
            var request = CreateClaimRequest(queues, isForReserve);
            _mayFindJobs &= isForReserve;
            _mayFindJobsForReserve &= !isForReserve;
            _lastPollTime = now;
            return new Round(unwanted, PauseMs: 0) { Request = request, IsForReserve = isForReserve };
        }
    }

    private List<JobClaim> DequeueUnwantedClaims(long now)
    {
        var unwanted = new List<JobClaim>();
        while (_ready.TryPeek(out var oldest) && (_isStopped || now - oldest.ClaimedAt > MaxWaitForWorkerMs))
        {
            unwanted.Add(_ready.Dequeue());
        }

        return unwanted;
    }

    private ClaimRequest CreateClaimRequest(QueueSelection queues, bool isForReserve)
    {
        var claimsByQueue = _held.CountBy(claim => claim.Queue).ToDictionary();
        var maxJobs = Math.Clamp(FreePlaces + PrefetchCount - _ready.Count, 1, MaxJobsPerClaim);
        if (isForReserve)
        {
            var busyQueues = claimsByQueue
                .Where(queue => queue.Value >= JobSlots.ReservePerQueue)
                .Select(queue => queue.Key);
            queues = queues with { Except = [.. queues.Except, .. busyQueues] };
            maxJobs = Slots!.FreeInReserve;
        }

        return new ClaimRequest(maxJobs, settings.Lease, queues, claimsByQueue, _crashLoopGuard.MaxCrashes);
    }

    // Returns the claims that may not start now.
    private List<JobClaim> ClaimJobs(ClaimCursor cursor, ClaimRequest request, bool isForReserve)
    {
        try
        {
            var (jobs, isThrottled) = cursor.Claim(request);
            return Offer(jobs.ConvertAll(job => new JobClaim(job, this)), isThrottled, isForReserve);
        }
        catch (Exception exception)
        {
            Report(exception);
            Thread.Sleep(PauseAfterFailureMs);
            return [];
        }
    }

    private List<JobClaim> Offer(List<JobClaim> claims, bool isThrottled, bool isForReserve)
    {
        var refused = new List<JobClaim>();
        lock (_gate)
        {
            _isThrottled = isThrottled;
            _mayFindJobs |= claims.Count > 0;
            _mayFindJobsForReserve |= claims.Count > 0;
            foreach (var claim in claims)
            {
                if (!_crashLoopGuard.TryBegin(claim))
                {
                    refused.Add(claim);
                    continue;
                }

                _held.Add(claim);
                if (isForReserve && _startJob is not null)
                {
                    Slots!.TakeFromReserve(claim);
                    _startJob(claim);
                }
                else
                {
                    _ready.Enqueue(claim);
                    Monitor.Pulse(_gate);
                }
            }

            FillPlaces();
        }

        return refused;
    }

    private void Report(Exception exception) =>
        errors.Handle(exception, new ErrorOrigin(nameof(JobDispatcher), "background"));

    /// <summary>One pass of the claiming thread.</summary>
    /// <param name="Unwanted">The claims to hand back.</param>
    /// <param name="PauseMs">The longest wait before the next round.</param>
    private readonly record struct Round(List<JobClaim> Unwanted, int PauseMs)
    {
        /// <summary>What to claim, if anything.</summary>
        public ClaimRequest? Request { get; init; }

        public bool IsForReserve { get; init; }

        /// <summary>The dispatcher has been stopped.</summary>
        public bool IsLast { get; init; }
    }
}
