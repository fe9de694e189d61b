namespace Tandem.Host;

/// <summary>Sends heartbeats, keeps open streams' tickets alive, and ends the streams whose credentials are no longer valid.</summary>
internal sealed class StreamKeeper(
    LoopContext context,
    StreamHub hub,
    ApiKeys keys,
    EventSettings settings,
    TimeProvider time
) : BackgroundLoop(context, WakeupTopics.ApiKeys)
{
    private static readonly TimeSpan RoundInterval = PollInterval / 2;

    private static readonly TimeSpan TicketInterval = StreamTickets.ReconnectWindow / 5;

    private long _ticketsExtendedAt = time.GetTimestamp();

    protected override bool RunsOnThisNode => Context.Roles.Api;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var now = time.GetUtcNow();
        var ticks = Environment.TickCount64;
        var heartbeat = Update.Heartbeat(hub.Position);

        // A heartbeat is sent up to one round early, so that it is never late.
        var maxSilence = settings.Heartbeat - RoundInterval;
        var keyHashes = new HashSet<string>();
        foreach (var subscriber in hub.Subscribers)
        {
            if (subscriber.Caller.ExpiresAt <= now)
            {
                subscriber.End();
            }
            else if (ticks - subscriber.LastSentAt >= maxSilence.TotalMilliseconds)
            {
                subscriber.LastSentAt = ticks;
                subscriber.Offer(heartbeat);
            }

            if (subscriber.Caller.KeyHash is { } hash)
            {
                keyHashes.Add(hash);
            }
        }

        await EndStreamsOfUnusableKeysAsync(keyHashes);
        await ExtendTicketsIfDueAsync();
        return RoundInterval;
    }

    private async Task ExtendTicketsIfDueAsync()
    {
        if (time.GetElapsedTime(_ticketsExtendedAt) < TicketInterval)
        {
            return;
        }

        string[] hashes =
        [
            .. hub.Subscribers.Select(subscriber => subscriber.Caller.TicketHash).OfType<string>().Distinct(),
        ];
        if (hashes.Length > 0)
        {
            await StreamTicketStore.ExtendAsync(Context.Database.Reserved, hashes, StreamTickets.ReconnectWindow);
        }

        _ticketsExtendedAt = time.GetTimestamp();
    }

    private async Task EndStreamsOfUnusableKeysAsync(HashSet<string> keyHashes)
    {
        var unusable = await keys.FindUnusableAsync(keyHashes);
        if (unusable.Count == 0)
        {
            return;
        }

        foreach (var subscriber in hub.Subscribers)
        {
            if (subscriber.Caller.KeyHash is { } hash && unusable.Contains(hash))
            {
                subscriber.End();
            }
        }
    }
}
