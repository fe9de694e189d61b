namespace Tandem.Host;

/// <summary>Sends heartbeats, and ends the streams whose credentials have run out.</summary>
internal sealed class StreamKeeper(
    LoopContext context,
    StreamHub hub,
    ApiKeys keys,
    EventSettings settings,
    TimeProvider time
) : BackgroundLoop(context, WakeupTopics.ApiKeys)
{
    protected override bool RunsHere => Context.Roles.Api;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var now = time.GetUtcNow();
        var ticks = Environment.TickCount64;
        var heartbeat = new Update(null, null, hub.Position, hub.Position);
        var hashes = new HashSet<string>();
        foreach (var subscriber in hub.Subscribers)
        {
            if (subscriber.Caller.ExpiresAt <= now)
            {
                subscriber.End();
            }
            else if (ticks - subscriber.ActiveAt >= (settings.Heartbeat - (PollInterval / 2)).TotalMilliseconds)
            {
                subscriber.ActiveAt = ticks;
                subscriber.Offer(heartbeat);
            }

            _ = subscriber.Caller.KeyHash is { } hash && hashes.Add(hash);
        }

        var revoked = await keys.FindUnusableAsync(hashes);
        foreach (
            var subscriber in revoked.Count == 0
                ? []
                : hub.Subscribers.Where(subscriber => revoked.Contains(subscriber.Caller.KeyHash ?? ""))
        )
        {
            subscriber.End();
        }

        return PollInterval / 2;
    }
}
