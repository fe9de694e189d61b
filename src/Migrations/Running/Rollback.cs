using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// One run of <c>migrate down</c>, under the schema lock. It rolls migrations back, all in one transaction where they
/// allow it, and only if that loses no data.
/// </summary>
internal sealed class Rollback(DdlSession session, MigrationSet set, bool allowDataLoss, UnfinishedChoice? unfinished)
{
    private readonly DataLossGuard _guard = new(session, set, allowDataLoss);

    /// <summary>Rolls back the last <paramref name="count"/> migrations, and returns them, newest first.</summary>
    public async Task<List<MigrationStatus>> RunAsync(int count)
    {
        var plan = await PlanAsync(count);

        // Every migration is read before the first one runs, so that a refusal comes before any change.
        List<MigrationDefinition> migrations = [];
        var isAtomic = true;
        foreach (var status in plan)
        {
            var migration = RequireReversible(status);
            var steps = ReadDownSteps(migration);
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

    private static Step WithoutConcurrently(Step step)
    {
        if (!step.IsConcurrent)
        {
            return step;
        }

        return step with
        {
            Sql = step.Sql!.Replace(" CONCURRENTLY", "", StringComparison.Ordinal),
        };
    }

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
        List<Step> steps;
        try
        {
            steps = session.StepsOf(set, migration, isDown: true);
        }
        catch (Exception exception) when (exception is not NpgsqlException)
        {
            throw Refusal(migration, $"its Down fails. {exception.Message}");
        }

        if (!allowDataLoss && steps.Exists(step => step.IsOpaque || step.IsBackfill))
        {
            throw Refusal(
                migration,
                "its Down has raw SQL or a callback, which cannot be checked for data loss. "
                    + "If you have checked it, add --allow-data-loss."
            );
        }

        return steps;
    }

    private Task UndoAtomicallyAsync(string subject, List<MigrationDefinition> migrations) =>
        InGuardedTransactionAsync(subject, () => UndoInOpenTransactionAsync(migrations, isRehearsal: false));

    private async Task UndoOneByOneAsync(string subject, List<MigrationDefinition> migrations)
    {
        // The plan is first rehearsed in a transaction that never commits, to find a loss before anything has changed.
        if (!allowDataLoss)
        {
            await InGuardedTransactionAsync(
                subject,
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
            // CONCURRENTLY cannot run in a rehearsal's transaction. Building an index loses no data, so that is left
            // out.
            var steps = ReadDownSteps(migration);
            if (isRehearsal)
            {
                steps.RemoveAll(step => step.FindConcurrentIndex() is not null);
            }

            var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
            await run.RunInOneTransactionAsync(steps, step =>
                _guard.RunAsync(migration, isRehearsal ? WithoutConcurrently(step) : step)
            );
            await session.ExecuteAsync(set.Table.RemoveSql(migration));
        }
    }

    private async Task UndoStepByStepAsync(MigrationDefinition migration)
    {
        var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
        await run.RunStepByStepAsync(
            ReadDownSteps(migration),
            inTransaction: work => InGuardedTransactionAsync(migration.ToString(), work),
            runStep: step => _guard.RunAsync(migration, step)
        );
        await session.ExecuteAsync(set.Table.RemoveSql(migration));
    }

    /// <summary>Runs steps in a transaction, which fails if the guard finds that they lose data.</summary>
    private Task InGuardedTransactionAsync(string subject, Func<Task> undo, bool commits = true)
    {
        return session.InTransactionAsync(subject, UndoAndCheckAsync, commits);

        async Task UndoAndCheckAsync()
        {
            await _guard.BeginAsync();
            await undo();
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
