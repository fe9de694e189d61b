namespace Tandem.Jobs;

/// <summary>
/// Keeps a job that kills its process from taking its neighbours with it for good. Jobs that were running in two
/// crashes start a second apart on a node, and from three crashes on they run one at a time, so only the culprit's
/// count goes on rising.
/// </summary>
internal sealed class CrashLoopGuard
{
    private const int SuspectAfterCrashes = 2;
    private const int HeadStartMs = 1000;

    private JobClaim? _suspect;

    public int MostCrashes => IsFree ? int.MaxValue : SuspectAfterCrashes - 1;

    private bool IsFree =>
        _suspect is null
        || (_suspect.Crashes == SuspectAfterCrashes && Environment.TickCount64 - _suspect.ClaimedAt >= HeadStartMs);

    public bool TryBegin(JobClaim claim)
    {
        if (claim.Crashes < SuspectAfterCrashes)
        {
            return true;
        }

        _suspect = IsFree ? claim : _suspect;
        return _suspect == claim;
    }

    /// <summary>Returns whether the next suspect may start now.</summary>
    public bool End(JobClaim claim)
    {
        var wasSuspect = _suspect == claim;
        _suspect = wasSuspect ? null : _suspect;
        return wasSuspect;
    }
}
