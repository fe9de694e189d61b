using Npgsql;

namespace Tandem.Migrations;

/// <summary>Takes one migration up or down, without repeating what an earlier run of it has committed.</summary>
internal sealed class MigrationRun(
    DdlSession session,
    MigrationSet set,
    KnownMigration migration,
    bool isDown,
    UnfinishedChoice? choice
)
{
    private readonly string _subject = isDown ? $"The rollback of {migration}" : migration.ToString();
    private readonly string _command = isDown ? "migrate down" : "migrate up";
    private readonly List<MigrationJournal.Entry> _finished = [];

    private string Remedy =>
        $"Look at the database. Then run `{_command}` with `--unfinished skip` if you have completed that work by "
        + "hand, `--unfinished repeat` if it is safe to run again, or `--unfinished restart` to run every step again.";

    /// <summary>Runs all steps in the transaction that the session has open.</summary>
    public async Task RunWholeAsync(List<Step> steps, Func<Step, Task> run)
    {
        var remaining = await RemainingAsync(steps);
        if (remaining.Exists(step => step.MayEndTransaction))
        {
            // This row outlives the transaction only if a step commits that early.
            await SaveAsync(MigrationJournal.AllSteps);
        }

        try
        {
            foreach (var step in remaining)
            {
                await run(step);
            }
        }
        catch (Exception) when (session.HasLeftTransaction)
        {
            session.Outcome =
                "It ended its transaction by itself, so what it did before the failure may have been "
                + $"kept. {NextRunInDoubt()}";

            // A step that began with ROLLBACK has taken the row with it.
            if (session.Connection.State == System.Data.ConnectionState.Open)
            {
                await session.RollbackAsync();
                await SaveAsync(MigrationJournal.AllSteps);
            }

            throw;
        }
    }

    /// <summary>Runs steps that commit one by one.</summary>
    /// <param name="steps">The migration's steps.</param>
    /// <param name="inTransaction">Opens a transaction around a step and its journal entry.</param>
    /// <param name="run">Runs a step in that transaction.</param>
    public async Task RunInStepsAsync(List<Step> steps, Func<Func<Task>, Task> inTransaction, Func<Step, Task> run)
    {
        var hasOwnTransaction = false;
        foreach (var step in await RemainingAsync(SplitAtCommits(steps)))
        {
            if (hasOwnTransaction)
            {
                // The step that began this transaction stays in doubt until a later one ends it.
                await session.RunOnceAsync(step);
            }
            else
            {
                session.Outcome = OutcomeBetweenSteps();
                if (await TryRunRetryingAsync(step, inTransaction, run))
                {
                    _finished.Add(EntryOf(step));
                    continue;
                }

                await SaveAsync(step.Fingerprint);
                session.Outcome =
                    $"It stopped inside {step.Describe()}, whose work up to the failure may have been "
                    + $"kept, as were the steps before it. {NextRunInDoubt()}";
                await session.RunOnceAsync(step);
            }

            _finished.Add(EntryOf(step));
            hasOwnTransaction = await session.IsInTransactionAsync();
            if (!hasOwnTransaction)
            {
                await SaveAsync(inDoubt: null);
            }
        }

        if (hasOwnTransaction)
        {
            throw new InvalidOperationException("It begins a transaction, and lacks the COMMIT");
        }

        session.Outcome = OutcomeBetweenSteps();
    }

    private static List<Step> SplitAtCommits(List<Step> steps) => [.. steps.SelectMany(step => step.SplitAtCommits())];

    private static MigrationJournal.Entry EntryOf(Step step) => new(step.Fingerprint, step.MayChangeData);

    /// <summary>False, with nothing changed, for a step that cannot be tried again when it is blocked.</summary>
    private async Task<bool> TryRunRetryingAsync(Step step, Func<Func<Task>, Task> inTransaction, Func<Step, Task> run)
    {
        if (step.IsRepeatable)
        {
            await session.RunRepeatableAsync(_subject, step);
            return true;
        }

        // A callback expects no transaction, and may begin its own. Only behind a pooler is it given one.
        var needsNoTransaction = step.Sql is null ? !session.IsBehindPooler : step.MayEndTransaction;
        if (needsNoTransaction || step.IsConcurrent)
        {
            return false;
        }

        try
        {
            await inTransaction(async () =>
            {
                if (step.MayEndTransaction)
                {
                    await SaveAsync(step.Fingerprint);
                }

                await run(step);
                await SaveAsync(new MigrationJournal([.. _finished, EntryOf(step)], InDoubt: null));
            });
            return true;
        }
        catch (Exception) when (session.HasLeftTransaction)
        {
            session.Outcome = $"It stopped inside {step.Describe()}, which has committed by itself. {NextRunInDoubt()}";
            throw;
        }
        catch (PostgresException refusal)
            when (refusal.SqlState
                    is PostgresErrorCodes.ActiveSqlTransaction
                        or PostgresErrorCodes.InvalidTransactionTermination
            )
        {
            // Only PostgreSQL knows whether a DO block or a procedure commits. It has refused that, and kept nothing.
            return false;
        }
    }

    /// <summary>The steps that earlier runs have left to do.</summary>
    private async Task<List<Step>> RemainingAsync(List<Step> steps)
    {
        if (migration.Version is not { } version)
        {
            return steps;
        }

        var journals = await MigrationJournal.ReadAsync(session.Connection, set.Scope, isDown);
        if (!journals.TryGetValue(version, out var journal))
        {
            return steps;
        }

        if (choice == UnfinishedChoice.Restart)
        {
            await SaveAsync(inDoubt: null);
            return steps;
        }

        var parts = SplitAtCommits(steps);
        if (journal.InDoubt is not null && choice is null)
        {
            var stopped = parts.Find(step => step.Fingerprint == journal.InDoubt)?.Describe() ?? "one of its steps";
            throw Refusal($"an earlier run stopped inside {stopped}, and may have kept part of its work. {Remedy}");
        }

        if (journal.InDoubt == MigrationJournal.AllSteps && choice == UnfinishedChoice.Skip)
        {
            return [];
        }

        List<MigrationJournal.Entry> done = [.. journal.Finished];
        if (journal.InDoubt is not null && choice == UnfinishedChoice.Skip)
        {
            done.Add(new(journal.InDoubt, MayChangeData: true));
        }

        if (done.Count == 0)
        {
            return steps;
        }

        return await PassOverAsync(parts, done);
    }

    // Steps are matched by fingerprint and not by position, since a migration that asks what exists gives fewer steps
    // the second time.
    private async Task<List<Step>> PassOverAsync(List<Step> steps, List<MigrationJournal.Entry> done)
    {
        _finished.AddRange(done);
        List<Step> remaining = [];
        List<string> settings = [];
        foreach (var step in steps)
        {
            var fingerprint = step.Fingerprint;
            var index = done.FindIndex(entry => entry.Fingerprint == fingerprint);
            if (index < 0)
            {
                remaining.Add(step);
                continue;
            }

            done.RemoveAt(index);
            settings.AddRange(SqlScript.SessionSettings(step.Sql ?? ""));
        }

        // An edited step would pass for a new one, and do its work a second time.
        var mayRepeat = done.Exists(entry => entry.MayChangeData) && remaining.Exists(step => step.MayChangeData);
        if (mayRepeat && choice != UnfinishedChoice.Repeat)
        {
            throw Refusal(
                "a step that an earlier run has committed is different or gone. Restore it, or run "
                    + $"`{_command} --unfinished repeat` to run the changed steps as new ones."
            );
        }

        session.Report($"{_subject} goes on after the steps that an earlier run has committed.");

        // The remaining steps may rely on a search path or a role that a finished one has set.
        foreach (var setting in settings)
        {
            await session.ExecuteAsync(setting);
        }

        return remaining;
    }

    private string OutcomeBetweenSteps()
    {
        const string Partly = "A backfill's portions and a concurrent index stay, and are safe to run again.";
        if (_finished.Count == 0)
        {
            return $"None of its steps was finished. {Partly}";
        }

        var kept = _finished.Count == 1 ? "first step was" : $"first {Numbers.Text(_finished.Count)} steps were";
        var next = migration.Version is null ? "The next run starts it again." : $"`{_command}` goes on from there.";
        return $"It runs outside a transaction, so its {kept} kept. {next}";
    }

    private string NextRunInDoubt() =>
        migration.Version is null ? "The next run starts it again." : $"It will not run again unasked. {Remedy}";

    private TandemException Refusal(string reason) =>
        new(ErrorCodes.MigrationRefused, $"{_subject} is unfinished: {reason}");

    private Task SaveAsync(string? inDoubt) => SaveAsync(new MigrationJournal(_finished, inDoubt));

    private async Task SaveAsync(MigrationJournal journal)
    {
        if (migration.Version is { } version)
        {
            await journal.WriteAsync(session.Connection, set.Scope, isDown, version);
        }
    }
}
