using System.Diagnostics;
using FluentMigrator;

namespace Tandem.Migrations;

/// <summary>One run of <c>migrate up</c>, under the schema lock.</summary>
/// <param name="session">Runs the SQL.</param>
/// <param name="sets">Tandem's migrations, then the app's.</param>
/// <param name="allowed">What would otherwise be refused.</param>
/// <param name="lastAppVersion">The last of the app's versions to apply. Null applies all.</param>
internal sealed class Upgrade(DdlSession session, MigrationSet[] sets, Allowances allowed, long? lastAppVersion)
{
    private readonly List<MigrationStatus> _applied = [];
    private Adoption _adoption = Adoption.None;

    // Set while one transaction holds all the migrations. It collects the lines that must wait for its commit.
    private List<string>? _uncommittedLines;

    private MigrationSet? AppSet => Array.Find(sets, set => set.Scope == MigrationSet.AppScope);

    private bool AllowsBreaking => allowed.Breaking || AppSet?.App.Options.AllowBreakingChange == true;

    /// <summary>Returns the migrations that it has applied.</summary>
    public async Task<List<MigrationStatus>> RunAsync(List<MigrationStatus> statuses)
    {
        statuses = statuses.ConvertAll(status =>
            allowed.Internal && status.State == MigrationState.Internal
                ? status with
                {
                    State = MigrationState.Pending,
                }
                : status
        );
        ThrowIfRefused(statuses);
        ThrowIfUnsupported(statuses);
        await session.ObserveAsync("Preparing the schemas", isAtomic: false, () => PrepareAsync(statuses));
        foreach (var set in sets)
        {
            var ofSet = statuses.FindAll(status => status.Scope == set.Scope);
            session.StepTimeout = set.App.ProcessorOptions.Timeout;
            await (
                set.App.Options.TransactionPerSession
                    ? ApplySetInOneTransactionAsync(set, ofSet)
                    : ApplySetAsync(set, ofSet)
            );
        }

        return _applied;
    }

    private void ThrowIfRefused(List<MigrationStatus> statuses)
    {
        var reasons = statuses.Select(FindRefusalReason).OfType<string>().ToList();
        if (reasons.Count > 0)
        {
            throw new TandemException(ErrorCodes.MigrationRefused, string.Join(Environment.NewLine, reasons));
        }
    }

    private string? FindRefusalReason(MigrationStatus status)
    {
        if (status.State == MigrationState.Edited && !allowed.Edited)
        {
            return $"{status} has been edited since it was applied. Undo the edit and write a new migration, "
                + "or record it as it is with `migrate up --accept-edited`, which does not run it again. "
                + "If its SQL depends on configuration, mark it [EnvironmentSpecific].";
        }

        if (status.State == MigrationState.OutOfOrder && !allowed.OutOfOrder)
        {
            return $"{status} is out of order: a later migration has been applied already. "
                + "Give it a new version, or apply it now with `migrate up --allow-out-of-order`.";
        }

        if (status.IsPending && status.Definition?.IsBreaking == true && !AllowsBreaking)
        {
            return $"{status} is marked as a breaking change. Apply it with `migrate up --allow-breaking-changes`.";
        }

        return null;
    }

    // With nothing of the app's to run, its FluentMigrator settings make no difference.
    private void ThrowIfUnsupported(List<MigrationStatus> statuses)
    {
        if (AppSet is not { } set)
        {
            return;
        }

        var pending = statuses
            .Where(status => status.Scope == set.Scope && status.IsPending)
            .Select(status => status.Definition!);
        List<MigrationDefinition> toRun = [.. pending, .. set.Maintenance, .. set.Profiles];
        if (toRun.Count > 0)
        {
            UnsupportedSettings.ThrowIfAny(set);
        }

        if (set.App.Options.TransactionPerSession && toRun.Find(migration => !migration.IsTransactional) is { } outside)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"{outside} has TransactionBehavior.None, "
                    + "but RunnerOptions.TransactionPerSession asks for one transaction. Switch that off."
            );
        }
    }

    private async Task PrepareAsync(List<MigrationStatus> statuses)
    {
        if (statuses.Contains(HangfireSchema.PendingStatus))
        {
            await HangfireSchema.InstallAsync(session.Connection, session.Report);
            session.Report("Installed Hangfire's schema");
        }

        foreach (var set in sets)
        {
            await session.ExecuteAsync(set.Table.CreateSql());

            // This goes before the checksums, since a history that has any no longer looks like FluentMigrator's.
            if (set == AppSet)
            {
                _adoption = allowed.Internal ? Adoption.None : await Adoption.ReadAsync(set, session.Connection);
                await _adoption.WriteAsync(session.Connection);
            }

            foreach (var status in statuses.Where(status => status.Scope == set.Scope))
            {
                await UpdateChecksumAsync(set, status);
            }
        }
    }

    private async Task UpdateChecksumAsync(MigrationSet set, MigrationStatus status)
    {
        var isAcceptedEdit = status.State == MigrationState.Edited && allowed.Edited;
        if (status.LacksChecksum || isAcceptedEdit)
        {
            await session.ExecuteAsync(set.Table.SetChecksumSql(status.Definition!, status.Checksum));
            session.Report(status.LacksChecksum ? $"Adopted {status}" : $"Accepted the edit of {status}");
        }
    }

    private async Task ApplySetInOneTransactionAsync(MigrationSet set, List<MigrationStatus> statuses)
    {
        const string Subject = "The transaction of all migrations";
        List<string> lines = [];
        _uncommittedLines = lines;
        await session.ObserveAsync(Subject, isAtomic: true, () => session.InTransactionAsync(Subject, AttemptAsync));
        _uncommittedLines = null;
        lines.ForEach(session.Report);

        Task AttemptAsync()
        {
            lines.Clear();
            _applied.RemoveAll(status => status.Scope == set.Scope);
            session.FailureOutcome = "Nothing of it was kept, nor of the migrations before it in this run.";
            return ApplySetAsync(set, statuses);
        }
    }

    private async Task ApplySetAsync(MigrationSet set, List<MigrationStatus> statuses)
    {
        var appliedVersions = statuses.Where(status => status.IsApplied).Select(status => status.Version).ToList();
        var lastVersion = set.Scope == MigrationSet.AppScope ? lastAppVersion : null;
        var unapplied = statuses.Where(status =>
            !status.IsApplied
            && status.State != MigrationState.Internal
            && status.Version <= (lastVersion ?? long.MaxValue)
        );

        await RunMaintenanceAsync(set, MigrationStage.BeforeAll);
        foreach (var status in unapplied)
        {
            // A constraint is asked in its migration's turn, since it may look at what earlier ones have done.
            var migration = status.Definition!;
            if (!set.Constraints.Allow(migration, appliedVersions, allowed.Breaking))
            {
                session.Report($"Skipped {status}, which its constraint excludes");
                continue;
            }

            // Its constraint excluded it when the run began, so it has not been checked as a pending migration yet.
            if (status.State == MigrationState.Skipped)
            {
                ThrowIfRefused([status with { State = MigrationState.Pending }]);
            }

            await RunMaintenanceAsync(set, MigrationStage.BeforeEach);
            await ApplyAsync(set, migration, status.Checksum, allowed.Unfinished);
            _applied.Add(status with { State = MigrationState.Applied, Unfinished = false });
            await RunMaintenanceAsync(set, MigrationStage.AfterEach);
        }

        await RunMaintenanceAsync(set, MigrationStage.BeforeProfiles);
        await RunUnversionedAsync(set, set.Profiles);
        await RunMaintenanceAsync(set, MigrationStage.AfterAll);
    }

    private Task RunMaintenanceAsync(MigrationSet set, MigrationStage stage) =>
        RunUnversionedAsync(set, set.Maintenance.FindAll(migration => migration.Stage == stage));

    private async Task RunUnversionedAsync(MigrationSet set, List<MigrationDefinition> migrations)
    {
        foreach (var migration in migrations)
        {
            if (_adoption.Holds(migration))
            {
                session.Report($"Skipped {migration}, which is internal. FluentMigrator's runner never ran it here.");
                continue;
            }

            await ApplyAsync(set, migration, checksum: null, unfinished: null);
        }
    }

    private async Task ApplyAsync(
        MigrationSet set,
        MigrationDefinition migration,
        string? checksum,
        UnfinishedChoice? unfinished
    )
    {
        var subject = migration.ToString();
        var stopwatch = Stopwatch.StartNew();
        Func<Task> attempt = () => RunAndRecordAsync(set, migration, checksum, unfinished);
        if (_uncommittedLines is not null)
        {
            session.FailureSubject = subject;
            await attempt();
        }
        else if (migration.IsTransactional)
        {
            await session.ObserveAsync(subject, isAtomic: true, () => session.InTransactionAsync(subject, attempt));
        }
        else
        {
            await session.ObserveAsync(subject, isAtomic: false, attempt);
        }

        Action<string> report = _uncommittedLines is null ? session.Report : _uncommittedLines.Add;
        report($"Applied {subject} in {Numbers.Format(stopwatch.ElapsedMilliseconds)} ms");
    }

    private async Task RunAndRecordAsync(
        MigrationSet set,
        MigrationDefinition migration,
        string? checksum,
        UnfinishedChoice? unfinished
    )
    {
        var subject = migration.ToString();
        var run = new MigrationRun(session, set, migration, isDown: false, unfinished);
        if (migration.IsTransactional)
        {
            await run.RunInOneTransactionAsync(session.StepsOf(set, migration), step =>
                session.RunAsync(subject, step)
            );
        }
        else
        {
            await run.RunStepByStepAsync(
                readSteps: () => session.StepsOf(set, migration),
                inTransaction: work => session.InTransactionAsync(subject, work),
                runStep: step => session.RunAsync(subject, step)
            );
        }

        // A maintenance migration may be there to choose the role or the search path of the others.
        await (migration.Stage is null ? session.RestoreDefaultsAsync() : session.KeepSettingsAsync());

        // If a runner that lost its lock has applied this too, the table's unique index fails this transaction.
        if (migration.Version is not null)
        {
            await session.ExecuteAsync(set.Table.AddSql(migration, checksum));
        }
    }
}
