using System.Globalization;
using Npgsql;

namespace Tandem.Data;

/// <summary>
/// Tells this node at once, and the others by NOTIFY, that there is something to look at.
/// A wake-up is only a hint: whoever waits for one also polls.
/// </summary>
internal sealed class Wakeups(Database database)
{
    private const string Channel = "tandem";
    private const WakeupTopics Everything = (WakeupTopics)~0;

    // A busy node has news of these after every commit. The first goes at once, and the following gather for a pause.
    private const WakeupTopics Chatty = WakeupTopics.Log | WakeupTopics.Errors;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    private readonly string _sender = Guid.NewGuid().ToString("N");
    private readonly Signal _unsentSignal = new();
    private readonly Lock _gate = new();
    private (WakeupTopics Topics, Action Handler)[] _subscribers = [];
    private int _unsent;
    private volatile bool _isPausing;

    public void Subscribe(WakeupTopics topics, Action handler)
    {
        lock (_gate)
        {
            _subscribers = [.. _subscribers, (topics, handler)];
        }
    }

    /// <summary>Call this after the commit: a NOTIFY inside a transaction makes all notifying commits queue on one lock.</summary>
    public void Raise(WakeupTopics topics)
    {
        if (topics != WakeupTopics.None)
        {
            RaiseHere(topics);
            Interlocked.Or(ref _unsent, (int)topics);
            if (!_isPausing || (topics & ~Chatty) != WakeupTopics.None)
            {
                _unsentSignal.Set();
            }
        }
    }

    /// <summary>Waits for wake-ups and sends all that have gathered as one notification.</summary>
    public async Task SendAsync(CancellationToken cancellationToken)
    {
        await _unsentSignal.WaitAsync(_isPausing ? Pause : Timeout.InfiniteTimeSpan, cancellationToken);
        _isPausing = false;
        if (Interlocked.Exchange(ref _unsent, 0) is not 0 and var topics)
        {
            _isPausing = true;

            // A notification needs no durability, so its commit does not wait for the disk.
            await database.Reserved.ExecuteAsync(
                "SELECT set_config('synchronous_commit', 'off', true), pg_notify(@Channel, @payload)",
                new { Channel, payload = string.Create(CultureInfo.InvariantCulture, $"{topics} {_sender}") }
            );
        }
    }

    /// <summary>Listens until the connection breaks.</summary>
    public async Task ListenAsync(CancellationToken cancellationToken)
    {
        await using var connection = await database.Unpooled.OpenAsync(cancellationToken);
        connection.Notification += (_, notification) => Receive(notification.Payload);
        await using (var listen = new NpgsqlCommand($"LISTEN {Channel}", connection))
        {
            await listen.ExecuteNonQueryAsync(cancellationToken);
        }

        // Anything may have happened while nobody listened.
        RaiseHere(Everything);
        try
        {
            while (true)
            {
                await connection.WaitAsync(cancellationToken);
            }
        }
        catch (NpgsqlException)
        {
            database.ClearPools();
            throw;
        }
    }

    private void Receive(string payload)
    {
        if (payload.Split(' ') is [var topics, var sender] && sender != _sender && Numbers.ParseId(topics) is { } flags)
        {
            RaiseHere((WakeupTopics)flags);
        }
    }

    /// <summary>Tells this node only.</summary>
    public void RaiseHere(WakeupTopics topics)
    {
        foreach (var subscriber in Volatile.Read(ref _subscribers))
        {
            if ((subscriber.Topics & topics) != WakeupTopics.None)
            {
                subscriber.Handler();
            }
        }
    }
}
