namespace Tandem.Host;

/// <summary>Makes all but a few of one node's requests to one instance wait in memory. In the database each would hold a connection while it waited.</summary>
internal sealed class Turns
{
    private const int MostWaiting = 1000;

    // One can wait at the lock while another holds it, and a repeat can learn that its first is still running.
    private const int AtOnce = 3;

    private readonly Dictionary<string, Line> _waiting = [];

    /// <summary>Returns when the unit may lock the key. Its turn lasts until its transaction ends.</summary>
    public async ValueTask TakeAsync(string key, UnitOfWork work, int atOnce = AtOnce)
    {
        // A unit that has begun may hold locks, and PostgreSQL could not see a deadlock that leads through here.
        if (work.HasWork)
        {
            return;
        }

        TaskCompletionSource? turn = null;
        lock (_waiting)
        {
            _waiting.TryAdd(key, new());
            if (_waiting[key].Admitted < atOnce)
            {
                _waiting[key].Admitted++;
            }
            else
            {
                _waiting[key].Enqueue(turn = _waiting[key].Count < MostWaiting
                    ? new(TaskCreationOptions.RunContinuationsAsynchronously)
                    : throw new TandemException(ErrorCodes.Overloaded, $"{MostWaiting} calls are waiting for their turn already.") { IsMessagePublic = true });
            }
        }

        try
        {
            await (turn?.Task.WaitAsync(TimeSpan.FromSeconds(30)) ?? Task.CompletedTask);
        }
        catch (TimeoutException) when (turn!.TrySetCanceled())
        {
            throw new TandemException(ErrorCodes.QueryTimeout, "Other calls have kept this one waiting for 30 seconds.");
        }
        catch (TimeoutException)
        {
            // The turn came just as the time ran out.
        }

        work.Ended += () => Pass(key);
    }

    private void Pass(string key)
    {
        lock (_waiting)
        {
            while (_waiting[key].TryDequeue(out var next))
            {
                if (next.TrySetResult())
                {
                    return;
                }
            }

            _ = --_waiting[key].Admitted == 0 && _waiting.Remove(key);
        }
    }

    private sealed class Line : Queue<TaskCompletionSource>
    {
        public int Admitted { get; set; }
    }
}
