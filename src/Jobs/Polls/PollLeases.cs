using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>Renews the claims of the polls that are running on this node, and cancels a run whose claim is lost or cannot be renewed.</summary>
internal sealed class PollLeases(LoopContext context, PollSettings settings) : BackgroundLoop(context)
{
    private readonly ConcurrentDictionary<Held, bool> _held = new();

    // Just short of the lease, so that a run is cancelled before another node can start the next.
    private TimeSpan Trust => settings.Lease * 0.9;

    /// <summary>A lease counts from before it was asked for, since the node may have been frozen while the answer waited.</summary>
    public Held Hold(PollRun run, long askedAt, CancellationToken stopping)
    {
        var held = new Held(this, run, CancellationTokenSource.CreateLinkedTokenSource(stopping));
        held.CancelAfter(Trust - Stopwatch.GetElapsedTime(askedAt));
        _held[held] = true;
        return held;
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (_held.Keys.ToList() is [_, ..] all)
        {
            var askedAt = Stopwatch.GetTimestamp();
            var kept = (
                await PollRunStore.RenewAsync(
                    Context.Database.Reserved,
                    all.SelectArray(held => (held.Run.Id, held.Run.Claim)),
                    settings.Lease
                )
            )
                .Select(run => run.Claim)
                .ToHashSet();
            all.ForEach(held =>
                held.CancelAfter(
                    kept.Contains(held.Run.Claim) ? Trust - Stopwatch.GetElapsedTime(askedAt) : TimeSpan.Zero
                )
            );
        }

        return settings.Lease / 5;
    }

    internal sealed class Held(PollLeases leases, PollRun run, CancellationTokenSource lost) : IDisposable
    {
        private readonly Lock _gate = new();
        private bool _isDisposed;

        public PollRun Run => run;

        /// <summary>Fires when the claim is lost, or the node stops.</summary>
        public CancellationToken Lost { get; } = lost.Token;

        public void CancelAfter(TimeSpan delay)
        {
            lock (_gate)
            {
                if (!_isDisposed && delay > TimeSpan.Zero)
                {
                    lost.CancelAfter(delay);
                }
                else if (!_isDisposed)
                {
                    _ = lost.CancelAsync();
                }
            }
        }

        public void Dispose()
        {
            lock (_gate)
            {
                _isDisposed = true;
                leases._held.TryRemove(this, out _);
                lost.Dispose();
            }
        }
    }
}
