namespace Tandem.Data;

/// <summary>
/// Writes the changes of locked documents, with their history and log entries. The statements are only queued, so they
/// cost no round trip of their own.
/// </summary>
internal static class StateWriteStore
{
    public static void QueueChanges(UnitOfWork work, List<LockedState> changed)
    {
        if (changed.Count == 1)
        {
            work.QueueStatement(UpdateAndLogOne(changed[0]));
            work.WakeAfterCommit(WakeupTopics.Log);
            QueueHistory(work, changed);
        }
        else if (changed.Count > 1)
        {
            work.QueueStatement(UpdateAll(changed));
            QueueHistory(work, changed);
            QueueLogEntries(work, changed);
        }
    }

    /// <summary>
    /// Removes the rows that were inserted only to lock a missing key, unless they are written after all.
    /// </summary>
    public static void DeletePlaceholdersAtCommit(UnitOfWork work, string[] keys) =>
        work.BeforeCommit(
            Statement.Named("DELETE FROM tandem.state WHERE key = ANY(@keys) AND version = 0", new { keys })
        );

    // The same as UpdateAll and QueueLogEntries, for one document. A statement about one row is planned once, while one
    // about an array is planned anew each time. Keep the assignments of the two in step.
    private static Statement UpdateAndLogOne(LockedState state) =>
        Statement.Named(
            """
            WITH logged AS (INSERT INTO tandem.log_inbox (kind, name, data) VALUES (@logKind, @key, @changedPaths))
            UPDATE tandem.state
            SET version = given.version,
                value = given.value,
                history_from = given.history_from,
                updated_at = statement_timestamp(),
                expires_at = CASE
                    WHEN given.value IS NULL THEN least(expires_at, statement_timestamp() + given.ttl)
                    WHEN expires_at - statement_timestamp() BETWEEN given.ttl - given.slack AND given.ttl
                        THEN expires_at
                    WHEN given.sets_expiry THEN statement_timestamp() + given.ttl
                    ELSE expires_at
                END
            FROM (VALUES (@version::bigint, @value::text, @historyFrom::bigint, @setsExpiry::boolean,
                          @ttl::interval, @slack::interval))
                AS given (version, value, history_from, sets_expiry, ttl, slack)
            WHERE key = @key
            """,
            new
            {
                key = state.Current.Key,
                version = state.Current.Version,
                value = state.Current.Value,
                historyFrom = state.HistoryFrom,
                setsExpiry = state.SetsExpiry,
                ttl = Intervals.ToNpgsql(state.Ttl),
                slack = Intervals.ToNpgsql(state.Slack),
                logKind = state.LogKind,
                changedPaths = ChangedPathsAsJson(state),
            }
        );

    // A delete never postpones the expiry. An expiry that is within the slack stays, so that its index is not written.
    private static Statement UpdateAll(List<LockedState> changed) =>
        Statement.Named(
            """
            UPDATE tandem.state
            SET version = given.version,
                value = given.value,
                history_from = given.history_from,
                updated_at = statement_timestamp(),
                expires_at = CASE
                    WHEN given.value IS NULL THEN least(expires_at, statement_timestamp() + given.ttl)
                    WHEN expires_at - statement_timestamp() BETWEEN given.ttl - given.slack AND given.ttl
                        THEN expires_at
                    WHEN given.sets_expiry THEN statement_timestamp() + given.ttl
                    ELSE expires_at
                END
            FROM unnest(@keys, @versions, @values, @historyFroms, @setsExpiry, @ttls, @slacks)
                AS given (key, version, value, history_from, sets_expiry, ttl, slack)
            WHERE state.key = given.key AND state.key = ANY(@keys)
            """,
            new
            {
                keys = changed.SelectArray(state => state.Current.Key),
                versions = changed.SelectArray(state => state.Current.Version),
                values = changed.SelectArray(state => state.Current.Value),
                historyFroms = changed.SelectArray(state => state.HistoryFrom),
                setsExpiry = changed.SelectArray(state => state.SetsExpiry),
                ttls = changed.SelectArray(state => Intervals.ToNpgsql(state.Ttl)),
                slacks = changed.SelectArray(state => Intervals.ToNpgsql(state.Slack)),
            }
        );

    private static void QueueHistory(UnitOfWork work, List<LockedState> changed)
    {
        var trimmed = changed.FindAll(state => state.HasStoredHistory && state.HistoryFrom > state.StoredHistoryFrom);
        if (trimmed.Count > 0)
        {
            work.QueueStatement(DeleteOldVersions(trimmed));
        }

        var added = changed.SelectMany(state => state.NewHistory).ToList();
        if (added.Count > 0)
        {
            work.QueueStatement(InsertVersions(added));
        }
    }

    private static Statement DeleteOldVersions(List<LockedState> trimmed) =>
        Statement.Named(
            """
            DELETE FROM tandem.state_history AS past
            USING unnest(@keys, @firstStored, @firstKept) AS given (key, first, kept)
            WHERE past.key = given.key AND past.version >= given.first AND past.version < given.kept
            """,
            new
            {
                keys = trimmed.SelectArray(state => state.Current.Key),
                firstStored = trimmed.SelectArray(state => state.StoredHistoryFrom),
                firstKept = trimmed.SelectArray(state => state.HistoryFrom),
            }
        );

    private static Statement InsertVersions(List<StateRow> rows) =>
        Statement.Named(
            """
            INSERT INTO tandem.state_history (updated_at, key, version, value)
            SELECT statement_timestamp(), * FROM unnest(@keys, @versions, @values)
            """,
            new
            {
                keys = rows.SelectArray(row => row.Key),
                versions = rows.SelectArray(row => row.Version),
                values = rows.SelectArray(row => row.Value),
            }
        );

    private static void QueueLogEntries(UnitOfWork work, List<LockedState> changed)
    {
        foreach (var statesOfKind in changed.GroupBy(state => state.LogKind))
        {
            var keys = statesOfKind.Select(state => state.Current.Key).ToArray();
            var changedPaths = statesOfKind.Select(ChangedPathsAsJson).ToArray();
            LogStore.Append(work, statesOfKind.Key, keys, changedPaths);
        }
    }

    private static string? ChangedPathsAsJson(LockedState state) =>
        state.ChangedPaths is null ? null : TandemJson.Write(state.ChangedPaths);
}
