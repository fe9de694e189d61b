namespace Tandem.Data;

/// <summary>
/// The documents that a unit of work has locked. They are changed in memory, and written together with the commit,
/// so that any number of changes costs two round trips.
/// </summary>
internal sealed class StateLocks : IPendingWrites
{
    private const string RulesRevision = "SELECT revision FROM tandem.state_rule_revision";

    // Locks keys whether or not they exist, and in one order for all callers so that none deadlock.
    private const string LockAll = """
        INSERT INTO tandem.state (key, version) SELECT key COLLATE "C", 0 FROM unnest($1) AS key ORDER BY 1
        ON CONFLICT (key) DO UPDATE SET version = 0 WHERE false
        """;

    private const string Read =
        "SELECT key, version, value, history_from, (expires_at <= clock_timestamp()) IS TRUE FROM tandem.state WHERE key = ANY($1)";

    private const string CreateMissing = """
        INSERT INTO tandem.state (key, version) SELECT given.key COLLATE "C", 0 FROM unnest($1) AS given (key)
        WHERE NOT EXISTS (SELECT FROM tandem.state WHERE key = given.key) ORDER BY 1
        ON CONFLICT (key) DO NOTHING
        """;

    private const string ReadFree = $"{Read} AND {StateStore.IsSmall} FOR NO KEY UPDATE SKIP LOCKED";

    // A statement about one row is planned once. One about an array is planned anew each time, which costs more than running it.
    private const string LockOne =
        "SELECT key, version, value, history_from, (expires_at <= clock_timestamp()) IS TRUE FROM tandem.state WHERE key = $1 FOR NO KEY UPDATE";

    private const string Assignments = """
        version = given.version, value = given.value, history_from = given.history_from, updated_at = statement_timestamp(),
        expires_at = CASE
            WHEN given.value IS NULL THEN least(expires_at, statement_timestamp() + given.ttl)
            WHEN expires_at - statement_timestamp() BETWEEN given.ttl - given.slack AND given.ttl THEN expires_at
            WHEN given.sets_expiry THEN statement_timestamp() + given.ttl ELSE expires_at END
        """;

    private const string WriteOne = $"""
        WITH logged AS (INSERT INTO tandem.log_inbox (kind, name, data) VALUES ($8, $1, $9))
        UPDATE tandem.state SET {Assignments}
        FROM (VALUES ($2::bigint, $3::text, $4::bigint, $5::boolean, $6::interval, $7::interval)) AS given (version, value, history_from, sets_expiry, ttl, slack) WHERE key = $1
        """;

    private const string WriteAll = $"""
        UPDATE tandem.state SET {Assignments}
        FROM unnest($1, $2, $3, $4, $5, $6, $7) AS given (key, version, value, history_from, sets_expiry, ttl, slack) WHERE state.key = given.key AND state.key = ANY($1)
        """;

    // A key that another transaction is creating cannot be skipped, only waited for.
    private static readonly Statement Impatience = new(
        "SELECT set_config('lock_timeout', '50ms', true), set_config('idle_in_transaction_session_timeout', '20s', true)"
    );

    private readonly Dictionary<string, LockedState> _locked = [];

    /// <summary>The revision of the state rules when the last lock under them was taken.</summary>
    public long Revision { get; private set; }

    public LockedState? this[string key] => _locked.GetValueOrDefault(key);

    /// <summary>Waits for the keys' locks, which last until the unit of work ends.</summary>
    public static ValueTask<StateLocks> TakeAsync(UnitOfWork work, params IEnumerable<string> keys) =>
        LockAsync(work, keys, new Statement(RulesRevision));

    /// <summary>For a key that no state rule applies to, which saves reading their revision.</summary>
    public static async ValueTask<LockedState> TakeUnruledAsync(UnitOfWork work, string key) =>
        (await LockAsync(work, [key]))[key]!;

    /// <summary>Takes the locks that are free, of documents small enough to hold hundreds. It changes the transaction's settings, so it is for Tandem's own.</summary>
    public static async Task<StateLocks> TakeFreeAsync(UnitOfWork work, string[] keys)
    {
        var locks = work.Pending<StateLocks>();
        await locks.ReadAsync(work, Statement.PlanByIndex, Impatience, new(ReadFree, [keys]), new(RulesRevision));
        if (Array.FindAll(keys, key => locks[key] is null) is [_, ..] rest)
        {
            await locks.ReadAsync(work, new(CreateMissing, [rest]), new(ReadFree, [rest]), new(RulesRevision));
        }

        return locks;
    }

    public Task FlushAsync(UnitOfWork work)
    {
        var changed = _locked.Values.Where(state => state.IsChanged).ToList();
        if (changed is [var one])
        {
            work.Queue(
                new(
                    WriteOne,
                    one.Current.Key,
                    one.Current.Version,
                    Statement.OrNull(one.Current.Value),
                    one.HistoryFrom,
                    one.SetsExpiry,
                    Statement.OrNull(Intervals.Exact(one.Ttl)),
                    Intervals.Exact(one.Slack),
                    one.LogKind,
                    Statement.OrNull(PathsOf(one))
                )
            );
            work.WakeAfterCommit(WakeupTopics.Log);
            QueueHistory(work, changed);
        }
        else if (changed.Count > 0)
        {
            work.Queue(
                new(
                    WriteAll,
                    changed.SelectArray(state => state.Current.Key),
                    changed.SelectArray(state => state.Current.Version),
                    changed.SelectArray(state => state.Current.Value),
                    changed.SelectArray(state => state.HistoryFrom),
                    changed.SelectArray(state => state.SetsExpiry),
                    changed.SelectArray(state => Intervals.Exact(state.Ttl)),
                    changed.SelectArray(state => Intervals.Exact(state.Slack))
                )
            );
            QueueHistory(work, changed);
            foreach (var same in changed.GroupBy(state => state.LogKind))
            {
                LogStore.Append(
                    work,
                    same.Key,
                    [.. same.Select(state => state.Current.Key)],
                    [.. same.Select(PathsOf)]
                );
            }
        }

        if (
            _locked.Values.Where(state => state.Current.Version == 0).Select(state => state.Current.Key).ToArray()
            is [_, ..] unused
        )
        {
            work.BeforeCommit(new("DELETE FROM tandem.state WHERE key = ANY($1) AND version = 0", [unused]));
        }

        return Task.CompletedTask;
    }

    private static string? PathsOf(LockedState state) =>
        state.ChangedPaths is null ? null : TandemJson.Write(state.ChangedPaths);

    private static void QueueHistory(UnitOfWork work, List<LockedState> changed)
    {
        if (
            changed.FindAll(state => state.HasStoredHistory && state.HistoryFrom > state.StoredHistoryFrom)
            is [_, ..] trimmed
        )
        {
            work.Queue(
                new(
                    """
                    DELETE FROM tandem.state_history AS past USING unnest($1, $2, $3) AS given (key, first, kept)
                    WHERE past.key = given.key AND past.version >= given.first AND past.version < given.kept
                    """,
                    trimmed.SelectArray(state => state.Current.Key),
                    trimmed.SelectArray(state => state.StoredHistoryFrom),
                    trimmed.SelectArray(state => state.HistoryFrom)
                )
            );
        }

        if (changed.SelectMany(state => state.NewHistory).ToList() is [_, ..] added)
        {
            work.Queue(
                new(
                    "INSERT INTO tandem.state_history (updated_at, key, version, value) SELECT statement_timestamp(), * FROM unnest($1, $2, $3)",
                    added.SelectArray(row => row.Key),
                    added.SelectArray(row => row.Version),
                    added.SelectArray(row => row.Value)
                )
            );
        }
    }

    private static async ValueTask<StateLocks> LockAsync(
        UnitOfWork work,
        IEnumerable<string> keys,
        params Statement[] afterwards
    )
    {
        var locks = work.Pending<StateLocks>();
        var missing = keys.Where(key => locks[key] is null).Distinct().ToArray();
        if (missing is [var only])
        {
            await locks.ReadAsync(work, [new(LockOne, only), .. afterwards]);
        }

        if (missing is [var first, ..] && locks[first] is null)
        {
            await locks.ReadAsync(work, [new(LockAll, [missing]), new(Read, [missing]), .. afterwards]);
        }

        return locks;
    }

    private async Task ReadAsync(UnitOfWork work, params Statement[] statements)
    {
        await using var batch = Statement.Batch(await work.GetConnectionAsync(), statements);
        await using var reader = await batch.ExecuteReaderAsync();
        while (reader.GetName(0) != "key")
        {
            await reader.NextResultAsync();
        }

        while (await reader.ReadAsync())
        {
            _locked[reader.GetString(0)] = new(
                reader.GetString(0),
                reader.GetInt64(1),
                reader.TextOrNull(2),
                reader.GetInt64(3),
                reader.GetBoolean(4)
            );
        }

        if (await reader.NextResultAsync() && await reader.ReadAsync())
        {
            Revision = reader.GetInt64(0);
        }
    }
}
