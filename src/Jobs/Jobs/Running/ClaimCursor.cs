namespace Tandem.Jobs;

/// <summary>Makes one dispatcher's claims, and remembers where the next one starts to look. For one thread.</summary>
internal sealed class ClaimCursor(Database database, Func<QueueSelection?> selectQueues)
{
    private readonly LowerBound _firstReadyId = ClaimStore.CreateBoundOnReadyJobs();
    private string _lastQueue = "";

    /// <summary>Makes the next claim search from the oldest job again. Any thread may call it.</summary>
    public void Rewind() => _firstReadyId.Expire();

    /// <inheritdoc cref="ClaimStore.Claim"/>
    public (List<JobSnapshot> Jobs, bool IsThrottled) Claim(ClaimRequest request)
    {
        var fromId = _firstReadyId.Refresh(database.Claims, () => ClaimStore.FindFirstReadyId(selectQueues()!));
        var claimed = ClaimStore.Claim(database.Claims, request with { FromId = fromId, BeforeQueue = _lastQueue });
        _lastQueue = claimed.Jobs.LastOrDefault()?.Queue ?? _lastQueue;
        return claimed;
    }
}
