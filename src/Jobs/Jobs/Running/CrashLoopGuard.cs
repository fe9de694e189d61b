namespace Tandem.Jobs;

/// <summary>Keeps a job that kills its process from making the jobs that run beside it fail for good too.</summary>
/// <remarks>
/// A crash counts against every job that was running. Jobs that were running in two crashes are <em>suspects</em>, and
/// start a second apart on a node. From three crashes on they run one at a time, so only the culprit's count goes on
/// rising. This is not thread-safe: <see cref="JobDispatcher"/> calls it under its lock.
/// </remarks>
internal sealed class CrashLoopGuard
{
    private const int SuspectAfterCrashes = 2;
    private const int HeadStartMs = 1000;

    // The suspect that started last, until it ends.
    private JobClaim? _suspect;

    /// <summary>The most crashes that a job may have had to be claimed now.</summary>
    public int MaxCrashes => CanStartSuspect() ? int.MaxValue : SuspectAfterCrashes - 1;

    /// <summary>Returns whether a claimed job may start now.</summary>
    public bool TryBegin(JobClaim claim)
    {
        if (claim.Crashes < SuspectAfterCrashes)
        {
            return true;
        }

        if (CanStartSuspect())
        {
            _suspect = claim;
        }

        return _suspect == claim;
    }

    /// <summary>Returns whether the end of this job lets the next suspect start.</summary>
    public bool End(JobClaim claim)
    {
        if (_suspect != claim)
        {
            return false;
        }

        _suspect = null;
        return true;
    }

    private bool CanStartSuspect()
    {
        if (_suspect is null)
        {
            return true;
        }

        var mustRunAlone = _suspect.Crashes > SuspectAfterCrashes;
        return !mustRunAlone && Environment.TickCount64 - _suspect.ClaimedAt >= HeadStartMs;
    }
}
