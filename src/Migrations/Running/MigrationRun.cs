using System.Data;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Takes one migration up or down, without repeating what an earlier run of it has committed.</summary>
internal sealed class MigrationRun(
    DdlSession session,
    MigrationSet set,
    MigrationDefinition migration,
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

    public static bool IsRefusedInsideTransaction(PostgresException exception) =>
        exception.SqlState
            is PostgresErrorCodes.ActiveSqlTransaction
                or PostgresErrorCodes.InvalidTransactionTermination;

    /// <summary>Runs all steps in the transaction that the session has open.</summary>
    public async Task RunInOneTransactionAsync(List<Step> steps, Func<Step, Task> runStep)
    {
        var remaining = await FindRemainingStepsAsync(steps);
        if (remaining.Exists(step => step.MayEndTransaction))
        {
            // The end of the migration deletes this journal, so it survives only if a step commits early.
            await SaveJournalAsync(inDoubt: MigrationJournal.AllSteps);
        }

        try
        {
            foreach (var step in remaining)
            {
                await runStep(step);
            }
        }
        catch (Exception) when (session.HasLeftTransaction)
        {
            session.FailureOutcome =
                "It ended its transaction by itself, so what it did before the failure may have been "
                + $"kept. {DescribeNextRun()}";

            // A step that began with ROLLBACK has undone the journal too, so it is written again.
            if (session.Connection.State == ConnectionState.Open)
            {
                await session.RollbackAsync();
                await SaveJournalAsync(inDoubt: MigrationJournal.AllSteps);
            }

            throw;
        }
    }

    /// <summary>Runs steps that commit one by one.</summary>
    /// <param name="readSteps">Reads the migration's steps.</param>
    /// <param name="inTransaction">Opens a transaction around a step and its journal entry.</param>
    /// <param name="runStep">Runs a step in that transaction.</param>
    public async Task RunStepByStepAsync(
        Func<List<Step>> readSteps,
        Func<Func<Task>, Task> inTransaction,
        Func<Step, Task> runStep
    )
    {
        var indexes = new InvalidIndexGuard(session, set, migration, isDown);
        await indexes.DropLeftoversAsync();
        await indexes.BeginAsync();
        var remaining = await FindRemainingStepsAsync(SplitAtCommits(readSteps()));

        // True from a step that begins a transaction of its own to the step that ends it.
        var hasOpenTransaction = false;
        foreach (var step in remaining)
        {
            if (hasOpenTransaction)
            {
                // The step that began this transaction stays in doubt until a later one ends it.
                await session.RunOnceAsync(step);
            }
            else
            {
                session.FailureOutcome = OutcomeBetweenSteps();
                if (await TryRunWithRetriesAsync(step, inTransaction, runStep))
                {
                    _finished.Add(EntryOf(step));
                    continue;
                }

                await SaveJournalAsync(inDoubt: step.Fingerprint);
                session.FailureOutcome =
                    $"It stopped inside {step.Describe()}, whose work up to the failure may have been "
                    + $"kept, as were the steps before it. {DescribeNextRun()}";
                await session.RunOnceAsync(step);
            }

            _finished.Add(EntryOf(step));
            hasOpenTransaction = await session.IsInTransactionAsync();
            if (!hasOpenTransaction)
            {
                await SaveJournalAsync(inDoubt: null);
            }
        }

        if (hasOpenTransaction)
        {
            throw new InvalidOperationException("It begins a transaction, and lacks the COMMIT");
        }

        session.FailureOutcome = OutcomeBetweenSteps();
        await indexes.EndAsync();
    }

    private static List<Step> SplitAtCommits(List<Step> steps) => [.. steps.SelectMany(step => step.SplitAtCommits())];

    private static MigrationJournal.Entry EntryOf(Step step) => new(step.Fingerprint, step.MayChangeData);

    /// <summary>
    /// Runs a step, again whenever it is blocked. False, with nothing changed, if that is not safe for it.
    /// </summary>
    private async Task<bool> TryRunWithRetriesAsync(
        Step step,
        Func<Func<Task>, Task> inTransaction,
        Func<Step, Task> runStep
    )
    {
        if (step.IsRepeatable)
        {
            await session.RunRepeatableAsync(_subject, step);
            return true;
        }

        // A callback expects no transaction, and may begin its own. Only behind a pooler is it given one.
        var needsNoTransaction = step.IsCallback ? !session.IsBehindPooler : step.MayEndTransaction;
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
                    await SaveJournalAsync(inDoubt: step.Fingerprint);
                }

                await runStep(step);
                await SaveJournalAsync(new MigrationJournal([.. _finished, EntryOf(step)], InDoubt: null));
            });
            return true;
        }
        catch (Exception) when (session.HasLeftTransaction)
        {
            session.FailureOutcome =
                $"It stopped inside {step.Describe()}, which has committed by itself. {DescribeNextRun()}";
            throw;
        }
        catch (PostgresException exception) when (IsRefusedInsideTransaction(exception))
        {
            // Only PostgreSQL knows whether a DO block or a procedure commits. It has refused that, and kept nothing.
            return false;
        }
    }

    /// <summary>The steps that earlier runs have left to do.</summary>
    private async Task<List<Step>> FindRemainingStepsAsync(List<Step> steps)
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
            await SaveJournalAsync(inDoubt: null);
            return steps;
        }

        var parts = SplitAtCommits(steps);
        if (journal.InDoubt is not null && choice is null)
        {
            var stepInDoubt = parts.Find(step => step.Fingerprint == journal.InDoubt)?.Describe() ?? "one of its steps";
            throw Refusal($"an earlier run stopped inside {stepInDoubt}, and may have kept part of its work. {Remedy}");
        }

        if (journal.InDoubt == MigrationJournal.AllSteps && choice == UnfinishedChoice.Skip)
        {
            return [];
        }

        List<MigrationJournal.Entry> done = [.. journal.Finished];
        if (journal.InDoubt is not null && choice == UnfinishedChoice.Skip)
        {
            done.Add(new MigrationJournal.Entry(journal.InDoubt, MayChangeData: true));
        }

        if (done.Count == 0)
        {
            return steps;
        }

        return await SkipFinishedStepsAsync(parts, done);
    }

    // Steps are matched by fingerprint and not by position, since a migration that asks what exists gives fewer steps
    // the second time.
    private async Task<List<Step>> SkipFinishedStepsAsync(List<Step> steps, List<MigrationJournal.Entry> done)
    {
        _finished.AddRange(done);

        List<MigrationJournal.Entry> unmatched = [.. done];
        List<Step> remaining = [];
        List<string> sessionSettings = [];
        foreach (var step in steps)
        {
            var fingerprint = step.Fingerprint;
            var index = unmatched.FindIndex(entry => entry.Fingerprint == fingerprint);
            if (index < 0)
            {
                remaining.Add(step);
                continue;
            }

            unmatched.RemoveAt(index);
            sessionSettings.AddRange(SqlScript.SessionSettings(step.Sql ?? ""));
        }

        // An edited step would pass for a new one, and do its work a second time.
        var mayRepeat = unmatched.Exists(entry => entry.MayChangeData) && remaining.Exists(step => step.MayChangeData);
        if (mayRepeat && choice != UnfinishedChoice.Repeat)
        {
            throw Refusal(
                "a step that an earlier run has committed is different or gone. Restore it, or run "
                    + $"`{_command} --unfinished repeat` to run the changed steps as new ones."
            );
        }

        session.Report($"{_subject} goes on after the steps that an earlier run has committed.");

        // The remaining steps may rely on a search path or a role that a finished one has set.
        foreach (var setting in sessionSettings)
        {
            await session.ExecuteAsync(setting);
        }

        return remaining;
    }

    private string OutcomeBetweenSteps()
    {
        if (_finished.Count == 0)
        {
            return "None of its steps was finished. "
                + "A backfill's portions and a concurrent index stay, and are safe to run again.";
        }

        var kept = _finished.Count == 1 ? "first step was" : $"first {Numbers.Format(_finished.Count)} steps were";
        var next = migration.Version is null ? "The next run starts it again." : $"`{_command}` goes on from there.";
        return $"It runs outside a transaction, so its {kept} kept. {next}";
    }

    private string DescribeNextRun() =>
        migration.Version is null ? "The next run starts it again." : $"It will not run again unasked. {Remedy}";

    private TandemException Refusal(string reason) =>
        new(ErrorCodes.MigrationRefused, $"{_subject} is unfinished: {reason}");

    private Task SaveJournalAsync(string? inDoubt) => SaveJournalAsync(new MigrationJournal(_finished, inDoubt));

    private async Task SaveJournalAsync(MigrationJournal journal)
    {
        if (migration.Version is { } version)
        {
            await journal.WriteAsync(session.Connection, set.Scope, isDown, version);
        }
    }
}
