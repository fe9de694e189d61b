using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>
/// Renews the claims of the polls that are running on this node, and cancels a run whose claim is lost or cannot be
/// renewed in time.
/// </summary>
internal sealed class PollLeases(LoopContext context, PollSettings settings) : BackgroundLoop(context)
{
    private const int RenewalsPerLease = 5;

    // A run is cancelled just before its lease ends, and so before another node can start the next.
    private const double UsableShareOfLease = 0.9;

    private readonly ConcurrentDictionary<HeldClaim, bool> _claims = new();

    /// <summary>Keeps renewing a run's claim until the result is disposed.</summary>
    public HeldClaim Hold(PollRun run, long requestedAt, CancellationToken stopping)
    {
        var claim = new HeldClaim(this, run, CancellationTokenSource.CreateLinkedTokenSource(stopping));
        claim.CancelAfter(RemainingLease(requestedAt));
        _claims[claim] = true;
        return claim;
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var claims = _claims.Keys.ToList();
        if (claims.Count > 0)
        {
            await RenewAsync(claims);
        }

        return settings.Lease / RenewalsPerLease;
    }

    private async Task RenewAsync(List<HeldClaim> claims)
    {
        var requestedAt = Stopwatch.GetTimestamp();
        var keys = claims.SelectArray(claim => (claim.Run.Id, claim.Run.Claim));
        var renewed = await PollRunStore.RenewAsync(Context.Database.Reserved, keys, settings.Lease);

        var stillHeld = renewed.Select(run => run.Claim).ToHashSet();
        foreach (var claim in claims)
        {
            claim.CancelAfter(stillHeld.Contains(claim.Run.Claim) ? RemainingLease(requestedAt) : TimeSpan.Zero);
        }
    }

    // A lease counts from before it was requested, since the node may have been frozen while the reply waited.
    private TimeSpan RemainingLease(long requestedAt) =>
        (settings.Lease * UsableShareOfLease) - Stopwatch.GetElapsedTime(requestedAt);

    /// <summary>The claim of a poll that is running on this node.</summary>
    internal sealed class HeldClaim(PollLeases leases, PollRun run, CancellationTokenSource lost) : IDisposable
    {
        private readonly Lock _lock = new();
        private bool _isDisposed;

        public PollRun Run => run;

        /// <summary>Fires when the claim is lost, or the node stops.</summary>
        public CancellationToken Lost { get; } = lost.Token;

        public void CancelAfter(TimeSpan delay)
        {
            lock (_lock)
            {
                if (_isDisposed)
                {
                    return;
                }

                if (delay > TimeSpan.Zero)
                {
                    lost.CancelAfter(delay);
                }
                else
                {
                    // Cancel would run the token's callbacks, which are the app's code, here under the lock.
                    _ = lost.CancelAsync();
                }
            }
        }

        public void Dispose()
        {
            lock (_lock)
            {
                _isDisposed = true;
                leases._claims.TryRemove(this, out _);
                lost.Dispose();
            }
        }
    }
}
