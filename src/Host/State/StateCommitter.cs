namespace Tandem.Host;

/// <summary>
/// Commits lone writes together: whatever arrives while one commit is on its way goes into the next, and each writer
/// waits until its own is durable. A key that another transaction holds, or whose document is large, gets a lane of its
/// own, so it delays no other.
/// </summary>
internal sealed class StateCommitter(Database database, Wakeups wakeups, StateRules rules, Limits limits)
{
    private const int MostAtOnce = 256;

    // Each writer's version stays in memory until the commit.
    private const int MostCharacters = 2 << 20;

    // No key is empty, so this names the lane that all free keys share.
    private const string CommonLane = "";

    private readonly Dictionary<string, BatchQueue<Write>> _lanes = [];

    /// <summary>Returns null, having done nothing, if the key's rules turn out to need the writer's own scope.</summary>
    public Task<WrittenVersion?> TryCommitAsync(string key, StateEdit edit)
    {
        var write = new Write(key, edit);
        Enqueue(write, isContended: false);
        return write.Outcome.Task;
    }

    private void Enqueue(Write write, bool isContended)
    {
        lock (_lanes)
        {
            var lane = isContended || _lanes.ContainsKey(write.Key) ? write.Key : CommonLane;
            if (!_lanes.TryGetValue(lane, out var queue))
            {
                queue = new BatchQueue<Write>();
                _lanes[lane] = queue;
            }

            if (queue.Enqueue(write))
            {
                ThreadPool.UnsafeQueueUserWorkItem(name => _ = DrainAsync(name), lane, preferLocal: false);
            }
        }
    }

    private async Task DrainAsync(string lane)
    {
        while (TakeFrom(lane) is [_, ..] writes)
        {
            try
            {
                while (writes.Count > 0)
                {
                    var answers = await CommitAsync(lane, writes);
                    answers.ForEach(answer => answer());
                    writes.RemoveRange(0, answers.Count);
                }
            }
            catch (Exception exception)
                when (lane == CommonLane
                    && DatabaseErrors.SqlStateOf(exception) == Npgsql.PostgresErrorCodes.LockNotAvailable
                )
            {
                writes.ForEach(write => Enqueue(write, isContended: true));
            }
            catch (Exception exception)
            {
                writes.ForEach(write => write.Outcome.TrySetException(exception));
            }
        }
    }

    private List<Write> TakeFrom(string lane)
    {
        lock (_lanes)
        {
            var batch = _lanes[lane].TakeBatch(MostAtOnce);
            if (batch.Count == 0)
            {
                _lanes.Remove(lane);
            }

            return batch;
        }
    }

    // Commits as many of the first writes as fit, and returns what answers each.
    private async Task<List<Action>> CommitAsync(string lane, List<Write> writes)
    {
        await using var work = new UnitOfWork(database.Shared, wakeups, WorkOwner.Creator);
        var locks =
            lane == CommonLane
                ? await StateLocks.TakeFreeAsync(work, [.. writes.Select(write => write.Key).Distinct()])
                : await StateLocks.TakeAsync(work, lane);
        var known = await rules.AtAsync(locks.Revision, work);
        foreach (var write in writes.Where(write => locks[write.Key] is null).ToList())
        {
            writes.Remove(write);
            Enqueue(write, isContended: true);
        }

        var answers = new List<Action>();
        var characters = 0;
        foreach (var write in writes.TakeWhile(_ => characters < MostCharacters))
        {
            // A refusal waits for the commit too, since it may rest on the writes before it.
            try
            {
                var state = locks[write.Key]!;
                var policy = known.For(write.Key);
                var written = policy.IsPlain
                    ? new NextVersion(state.Current, write.Edit, policy).WriteTo(state, limits)
                    : null;
                characters += written?.Row.Value?.Length ?? 0;
                answers.Add(() => write.Outcome.SetResult(written));
            }
            catch (Exception exception)
            {
                answers.Add(() => write.Outcome.SetException(exception));
            }
        }

        await work.CommitAsync();
        return answers;
    }

    private sealed class Write(string key, StateEdit edit)
    {
        public string Key => key;

        public StateEdit Edit => edit;

        public TaskCompletionSource<WrittenVersion?> Outcome { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
