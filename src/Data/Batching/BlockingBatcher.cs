namespace Tandem.Data;

/// <summary>
/// Lets callers that have threads of their own, as Hangfire's workers do, share one statement without the thread pool.
/// The first to arrive is the leader: it processes the batch, and then makes the first caller of the next batch the
/// leader.
/// </summary>
/// <param name="process">Processes a batch, all or nothing.</param>
internal sealed class BlockingBatcher<TItem>(Action<IReadOnlyList<TItem>> process)
{
    private readonly BatchQueue<Request> _queue = new();

    private enum Outcome
    {
        Waiting,
        BecameLeader,
        Processed,
        Failed,
    }

    /// <summary>
    /// Blocks until the item's batch has been processed. Returns false if that threw, which any of its items may have
    /// caused.
    /// </summary>
    public bool TryProcess(TItem item)
    {
        var request = new Request(item);
        var outcome = _queue.Enqueue(request) ? Outcome.BecameLeader : request.Wait();
        if (outcome == Outcome.BecameLeader)
        {
            outcome = ProcessBatch(leader: request);
        }

        return outcome == Outcome.Processed;
    }

    private Outcome ProcessBatch(Request leader)
    {
        var batch = _queue.TakeBatch(int.MaxValue);
        var outcome = Outcome.Processed;
        try
        {
            process(batch.ConvertAll(request => request.Item));
        }
        catch (Exception)
        {
            outcome = Outcome.Failed;
        }

        // The next batch starts before this one's callers wake up and compete for the cores.
        _queue.HandOver()?.Wake(Outcome.BecameLeader);
        foreach (var follower in batch.Where(request => request != leader))
        {
            follower.Wake(outcome);
        }

        return outcome;
    }

    private sealed class Request(TItem item)
    {
        // A monitor does not spin, which matters when there are many more workers than cores.
        private readonly object _monitor = new();
        private Outcome _outcome;

        public TItem Item => item;

        public Outcome Wait()
        {
            lock (_monitor)
            {
                while (_outcome == Outcome.Waiting)
                {
                    Monitor.Wait(_monitor);
                }

                return _outcome;
            }
        }

        public void Wake(Outcome outcome)
        {
            lock (_monitor)
            {
                _outcome = outcome;
                Monitor.Pulse(_monitor);
            }
        }
    }
}
