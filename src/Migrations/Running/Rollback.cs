using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// One run of <c>migrate down</c>, under the schema lock. It rolls migrations back, all in one transaction where they
/// allow it, and only if that loses no data.
/// </summary>
internal sealed class Rollback(DdlSession session, MigrationSet set, bool allowDataLoss, UnfinishedChoice? unfinished)
{
    private readonly DataLossGuard _guard = new(session, allowDataLoss);

    /// <summary>Rolls back the last <paramref name="count"/> migrations, and returns them, newest first.</summary>
    public async Task<List<MigrationStatus>> RunAsync(int count)
    {
        UnsupportedSettings.ThrowIfAny(set);
        session.StepTimeout = set.App.ProcessorOptions.Timeout;
        var plan = await PlanAsync(count);

        // Every migration is read before the first one runs, so that a refusal comes before any change.
        List<MigrationDefinition> migrations = [];
        var isAtomic = true;
        foreach (var status in plan)
        {
            var migration = RequireReversible(status);
            if (!migration.IsTransactional)
            {
                await new InvalidIndexGuard(session, set, migration, isDown: true).DropLeftoversAsync();
            }

            var steps = await ReadObservableStepsAsync(migration);
            migrations.Add(migration);
            if (!FitsInTransaction(migration, steps))
            {
                isAtomic = false;
            }
        }

        var subject = $"The rollback of {string.Join(", ", migrations)}";
        await session.ObserveAsync(subject, isAtomic, () =>
            isAtomic ? UndoAtomicallyAsync(subject, migrations) : UndoOneByOneAsync(subject, migrations)
        );
        return plan.ConvertAll(AsRolledBack);
    }

    private static MigrationStatus AsRolledBack(MigrationStatus status) =>
        status with
        {
            State = MigrationState.Pending,
            AppliedAt = null,
            Unfinished = false,
        };

    private static bool FitsInTransaction(MigrationDefinition migration, List<Step> steps) =>
        migration.IsTransactional || !steps.Exists(step => step.MustRunOutsideTransaction || step.IsOpaque);

    private static MigrationDefinition RequireReversible(MigrationStatus status)
    {
        if (status.Definition is null)
        {
            throw Refusal(status.ToString(), status.Name, "this build does not have it.");
        }

        if (!status.Reversible)
        {
            throw Refusal(
                status.Definition,
                $"it is forward-only, since it does not implement {nameof(ISafelyReversible)}."
            );
        }

        return status.Definition;
    }

    private static TandemException Refusal(MigrationDefinition migration, string reason) =>
        Refusal(migration.ToString(), migration.Name, reason);

    private static TandemException Refusal(string versionAndName, string name, string reason)
    {
        var className = string.Concat(name.Where(char.IsLetterOrDigit));
        return new TandemException(
            ErrorCodes.MigrationRefused,
            $"{versionAndName} cannot be rolled back: {reason}{Environment.NewLine}"
                + $"To fix forward instead, run `migrate new Revert{className}`."
        );
    }

    private static TandemException RefuseUnobservable(MigrationDefinition migration, string what) =>
        Refusal(
            migration,
            $"its Down has {what}, which cannot be checked for data loss. If you have checked it, add --allow-data-loss."
        );

    private async Task<List<MigrationStatus>> PlanAsync(int count)
    {
        var statuses = await MigrationStatusReader.ReadAsync(set, session.Connection);
        var applied = statuses.FindAll(status => status.IsApplied);
        if (applied.Count < count)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"{count} cannot be rolled back, because only {applied.Count} of the migrations are applied."
            );
        }

        return [.. applied.TakeLast(count).Reverse()];
    }

    private List<Step> ReadDownSteps(MigrationDefinition migration)
    {
        try
        {
            var steps = session.StepsOf(set, migration, isDown: true);
            return migration.IsTransactional ? steps : [.. steps.SelectMany(step => step.SplitAtCommits())];
        }
        catch (Exception exception) when (exception is not NpgsqlException)
        {
            throw Refusal(migration, $"its Down fails. {exception.Message}");
        }
    }

    private async Task<List<Step>> ReadObservableStepsAsync(MigrationDefinition migration)
    {
        var steps = ReadDownSteps(migration);
        foreach (var step in allowDataLoss ? [] : steps)
        {
            if (await _guard.FindUnobservableAsync(step) is { } what)
            {
                throw RefuseUnobservable(migration, what);
            }
        }

        return steps;
    }

    private Task UndoAtomicallyAsync(string subject, List<MigrationDefinition> migrations) =>
        InGuardedTransactionAsync(subject, migrations[^1], () =>
            UndoInOpenTransactionAsync(migrations, isRehearsal: false)
        );

    private async Task UndoOneByOneAsync(string subject, List<MigrationDefinition> migrations)
    {
        // The plan is first rehearsed in a transaction that never commits, to find a loss before anything has changed.
        if (!allowDataLoss)
        {
            await InGuardedTransactionAsync(
                subject,
                migrations[^1],
                () => UndoInOpenTransactionAsync(migrations, isRehearsal: true),
                commits: false
            );
        }

        foreach (var migration in migrations)
        {
            session.FailureOutcome =
                $"Nothing of the rollback of {migration} was kept, but any rollback before it was.";
            if (migration.IsTransactional)
            {
                await UndoAtomicallyAsync(subject, [migration]);
            }
            else
            {
                await UndoStepByStepAsync(migration);
            }
        }
    }

    private async Task UndoInOpenTransactionAsync(List<MigrationDefinition> migrations, bool isRehearsal)
    {
        foreach (var migration in migrations)
        {
            var steps = await ReadObservableStepsAsync(migration);
            var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
            if (isRehearsal && !migration.IsTransactional)
            {
                await run.RunInOneTransactionAsync(steps, step => RehearseAsync(migration, step));
            }
            else
            {
                await run.RunInOneTransactionAsync(steps, step => _guard.RunAsync(migration, step));
            }

            await session.RestoreDefaultsAsync();
            await session.ExecuteAsync(set.Table.RemoveSql(migration));
        }
    }

    // A rehearsal is one transaction, in which nothing can be concurrent. Building an index and vacuuming lose no data.
    private async Task RehearseAsync(MigrationDefinition migration, Step step)
    {
        if (step.IsRepeatable)
        {
            var sql = SqlText.Normalize(step.Sql!);
            if (!sql.StartsWith("DROP", StringComparison.OrdinalIgnoreCase))
            {
                return;
            }

            step = step with { Sql = sql.Replace(" CONCURRENTLY ", " ", StringComparison.OrdinalIgnoreCase) };
        }

        try
        {
            await _guard.RunAsync(migration, step);
        }
        catch (PostgresException exception) when (MigrationRun.IsRefusedInsideTransaction(exception))
        {
            throw RefuseUnobservable(migration, $"{step.Describe()} that cannot run in a transaction");
        }
    }

    private async Task UndoStepByStepAsync(MigrationDefinition migration)
    {
        var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
        await run.RunStepByStepAsync(
            readSteps: () => ReadDownSteps(migration),
            inTransaction: work => InGuardedTransactionAsync(migration.ToString(), migration, work),
            runStep: step => _guard.RunAsync(migration, step)
        );
        await session.RestoreDefaultsAsync();
        await session.ExecuteAsync(set.Table.RemoveSql(migration));
    }

    /// <summary>Runs steps in a transaction, which fails if the guard finds that they lose data.</summary>
    private Task InGuardedTransactionAsync(
        string subject,
        MigrationDefinition last,
        Func<Task> undo,
        bool commits = true
    )
    {
        return session.InTransactionAsync(subject, UndoAndCheckAsync, commits);

        async Task UndoAndCheckAsync()
        {
            _guard.Begin();
            await undo();
            await _guard.EndAsync(last);
            ThrowIfDataIsLost();
        }
    }

    private void ThrowIfDataIsLost()
    {
        if (_guard.Losses.Count == 0)
        {
            return;
        }

        var first = _guard.Losses[0].Migration;
        var losses = _guard.Losses.Select(loss =>
            loss.Migration == first ? loss.Description : $"{loss.Description} (in {loss.Migration})"
        );
        throw Refusal(first, $"it would {string.Join(", and ", losses)}. To lose that data, add --allow-data-loss.");
    }
}
