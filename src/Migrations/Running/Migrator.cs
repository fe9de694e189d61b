using System.Diagnostics;
using System.Text;
using FluentMigrator;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Brings Hangfire's schema, Tandem's and the app's up to date. Neither FluentMigrator nor Hangfire takes a lock, so one is held around all.</summary>
internal sealed class Migrator : IDisposable
{
    private readonly Database _database;
    private readonly MigrationSettings _settings;
    private readonly MigrationSet[] _sets;

    public Migrator(
        Database database,
        MigrationSettings settings,
        IReadOnlyList<Type> appTypes,
        IServiceProvider? appServices = null
    )
    {
        _database = database;
        _settings = settings;
        Own = new(MigrationSet.Own, [.. typeof(Migrator).Assembly.GetTypes().Where(MigrationSet.Concerns)], new());
        App = appTypes.Count == 0 ? null : new(MigrationSet.App, appTypes, settings, appServices);
        _sets = App is null ? [Own] : [Own, App];
    }

    public MigrationSet Own { get; }

    /// <summary>Null if the app has no migrations, in which case its version table is not even created.</summary>
    public MigrationSet? App { get; }

    /// <summary>Gets a line for each thing that is done or waited for.</summary>
    public Action<string> Report { get; set; } = _ => { };

    public async Task<List<MigrationStatus>> StatusAsync()
    {
        await using var connection = await _database.Unpooled.OpenAsync();
        return await StatusAsync(connection);
    }

    /// <summary>Returns what it has applied.</summary>
    public async Task<List<MigrationStatus>> UpAsync(
        Allowances allowed,
        CancellationToken cancellationToken,
        long? through = null
    )
    {
        List<MigrationStatus> applied = [];
        await LockedAsync(cancellationToken: cancellationToken, work: async session =>
        {
            var all = await StatusAsync(session.Connection);
            Refuse(all, allowed);
            await session.ObserveAsync("Preparing the schemas", isAtomic: false, () =>
                PrepareAsync(session, all, allowed)
            );
            foreach (var set in _sets)
            {
                var ofSet = all.FindAll(status => status.Scope == set.Scope);
                var versions = ofSet.Where(status => status.IsApplied).Select(status => status.Version).ToList();
                var unapplied = ofSet.Where(status => !status.IsApplied && (set == Own || !(status.Version > through)));
                await MaintainAsync(session, set, MigrationStage.BeforeAll);
                foreach (var status in unapplied)
                {
                    // A constraint is asked in its migration's turn, since it may look at what earlier ones have done.
                    var migration = status.Known!;
                    if (!set.Constraints.Allow(migration, versions, allowed.Breaking))
                    {
                        Report($"Skipped {status}, which its constraint excludes");
                        continue;
                    }

                    if (status.State == MigrationState.Skipped)
                    {
                        Refuse([status with { State = MigrationState.Pending }], allowed);
                    }

                    await MaintainAsync(session, set, MigrationStage.BeforeEach);
                    await ApplyAsync(session, set, migration, status.Checksum, allowed.Unfinished);
                    applied.Add(status with { State = MigrationState.Applied, Unfinished = false });
                    await MaintainAsync(session, set, MigrationStage.AfterEach);
                }

                await MaintainAsync(session, set, MigrationStage.BeforeProfiles);
                await MaintainAsync(session, set, MigrationStage.AfterAll);
            }
        });
        return applied;
    }

    /// <summary>Returns what it has rolled back.</summary>
    public async Task<List<MigrationStatus>> DownAsync(
        MigrationSet set,
        int steps,
        bool allowDataLoss,
        CancellationToken cancellationToken,
        UnfinishedChoice? unfinished = null
    )
    {
        List<MigrationStatus> plan = [];
        await LockedAsync(cancellationToken: cancellationToken, work: async session =>
        {
            var applied = (await MigrationStatus.OfAsync(set, session.Connection)).FindAll(status => status.IsApplied);
            plan =
                applied.Count >= steps
                    ? [.. applied.TakeLast(steps).Reverse()]
                    : throw new TandemException(
                        ErrorCodes.MigrationRefused,
                        $"{steps} cannot be rolled back, because only {applied.Count} of the migrations are applied."
                    );
            await new Rollback(session, set, allowDataLoss, unfinished).RunAsync(plan);
        });
        plan.ForEach(status => Report($"Rolled back {status}"));
        return plan.ConvertAll(status =>
            status with
            {
                State = MigrationState.Pending,
                AppliedAt = null,
                Unfinished = false,
            }
        );
    }

    /// <summary>The script of what is pending. A migration that asks about the schema is told about today's, not the one that it will meet.</summary>
    public async Task<List<(MigrationStatus Migration, string Sql)>> ScriptAsync()
    {
        await using var connection = await _database.Unpooled.OpenAsync();
        await using var readOnly = await connection.BeginTransactionAsync();
        await Dapper.SqlMapper.ExecuteAsync(connection, "SET TRANSACTION READ ONLY");
        List<(MigrationStatus, string)> script = [];
        var begun = new HashSet<MigrationSet>();
        foreach (var pending in (await StatusAsync(connection)).Where(status => status.IsPending))
        {
            var set = Array.Find(_sets, one => one.Scope == pending.Scope);
            var sql = new StringBuilder($"-- {StorableText.OneLine($"{pending.Scope} {pending}")}\n");
            if (set is null)
            {
                script.Add(
                    (
                        pending,
                        sql.Append("-- Hangfire's own installer creates this. Only `migrate up` can run it.\n")
                            .ToString()
                    )
                );
                continue;
            }

            if (pending.Unfinished)
            {
                sql.Append("-- Part of this has committed, and must not run twice. Only `migrate up` can finish it.\n");
                script.Add((pending, sql.ToString()));

                // What follows may build on it.
                break;
            }

            var migration = pending.Known!;
            sql.Append(begun.Add(set) && !await set.Table.ExistsAsync(connection) ? set.Table.CreateSql + "\n" : "")
                .Append(migration.IsTransactional ? "BEGIN;\n" : "");
            foreach (var step in set.StepsOf(migration, connection, _database.DirectConnectionString))
            {
                sql.Append(step.Known?.Backfill is null ? "" : "-- `migrate up` does this in portions.\n")
                    .Append(
                        step.Sql is null
                            ? "-- C# code runs here. Only `migrate up` can run it."
                            : step.Sql.Trim()
                                + (
                                    SqlText.Normalize(step.Sql).EndsWith(';') ? ""
                                    : step.IsOpaque ? "\n;"
                                    : ";"
                                )
                    )
                    .Append('\n');
            }

            script.Add(
                (
                    pending,
                    sql.Append(set.Table.AddSql(migration, pending.Checksum))
                        .Append(migration.IsTransactional ? "\nCOMMIT;\n" : "\n")
                        .ToString()
                )
            );
        }

        return script;
    }

    public void Dispose() => Array.ForEach(_sets, set => set.Dispose());

    private static void Refuse(List<MigrationStatus> all, Allowances allowed)
    {
        var reasons = all.Select(status =>
                status switch
                {
                    { State: MigrationState.Edited } when !allowed.Edited =>
                        $"{status} has been edited since it was applied. Undo the edit and write a new migration, or record it as it is with `migrate up --accept-edited`, which does not run it again.",
                    { State: MigrationState.OutOfOrder } when !allowed.OutOfOrder =>
                        $"{status} is out of order: a later migration has been applied already. Give it a new version, or apply it now with `migrate up --allow-out-of-order`.",
                    { IsPending: true, Known.IsBreaking: true } when !allowed.Breaking =>
                        $"{status} is marked as a breaking change. Apply it with `migrate up --allow-breaking-changes`.",
                    _ => null,
                }
            )
            .OfType<string>()
            .ToList();
        if (reasons.Count > 0)
        {
            throw new TandemException(ErrorCodes.MigrationRefused, string.Join(Environment.NewLine, reasons));
        }
    }

    private async Task<List<MigrationStatus>> StatusAsync(NpgsqlConnection connection)
    {
        List<MigrationStatus> all = await HangfireSchema.IsInstalledAsync(connection)
            ? []
            :
            [
                new(
                    "hangfire",
                    HangfireSchema.Version,
                    "Hangfire's schema",
                    MigrationState.Pending,
                    Reversible: false,
                    null
                ),
            ];
        foreach (var set in _sets)
        {
            all.AddRange(await MigrationStatus.OfAsync(set, connection));
        }

        return all;
    }

    // The status is read after the lock is taken, so it includes what the runner before has done.
    private async Task LockedAsync(Func<DdlSession, Task> work, CancellationToken cancellationToken)
    {
        await using var held = await AdvisoryLocks.HoldAsync(_database, AdvisoryLock.Schema, cancellationToken, () =>
            Report("Waiting for another runner to finish.")
        );
        await using var connection = await _database.Unpooled.OpenAsync(cancellationToken);
        await work(new(_database, connection, _settings, Report, cancellationToken));
    }

    private async Task PrepareAsync(DdlSession session, List<MigrationStatus> all, Allowances allowed)
    {
        if (all.Exists(status => status is { IsPending: true, Known: null }))
        {
            await HangfireSchema.InstallAsync(session.Connection);
            Report("Installed Hangfire's schema");
        }

        foreach (var set in _sets)
        {
            await session.ExecuteAsync(set.Table.CreateSql);
            foreach (
                var status in all.Where(status =>
                    status.Scope == set.Scope
                    && (status.LacksChecksum || (status.State == MigrationState.Edited && allowed.Edited))
                )
            )
            {
                await session.ExecuteAsync(set.Table.ChecksumSql(status.Known!, status.Checksum));
                Report(status.LacksChecksum ? $"Adopted {status}" : $"Accepted the edit of {status}");
            }
        }
    }

    private async Task MaintainAsync(DdlSession session, MigrationSet set, MigrationStage stage)
    {
        foreach (var migration in set.Maintenance.Where(migration => migration.Stage == stage))
        {
            await ApplyAsync(session, set, migration, checksum: null, unfinished: null);
        }
    }

    private async Task ApplyAsync(
        DdlSession session,
        MigrationSet set,
        KnownMigration migration,
        string? checksum,
        UnfinishedChoice? unfinished
    )
    {
        var subject = migration.ToString();
        var watch = Stopwatch.StartNew();
        await session.ObserveAsync(subject, migration.IsTransactional, () =>
            migration.IsTransactional ? InTransactionAsync(RunAsync) : RunAsync()
        );
        Report($"Applied {subject} in {Numbers.Text(watch.ElapsedMilliseconds)} ms");

        Task InTransactionAsync(Func<Task> work) => session.InTransactionAsync(subject, work);

        Task RunStepAsync(Step step) => session.RunAsync(subject, step);

        async Task RunAsync()
        {
            var run = new MigrationRun(session, set, migration, isDown: false, unfinished);
            var steps = session.StepsOf(set, migration);
            if (migration.IsTransactional)
            {
                await run.RunWholeAsync(steps, RunStepAsync);
            }
            else
            {
                await run.RunInStepsAsync(steps, InTransactionAsync, RunStepAsync);
            }

            // The table's unique index undoes this transaction if a runner that lost its lock has been here too.
            if (migration.Version is not null)
            {
                await session.ExecuteAsync(set.Table.AddSql(migration, checksum));
            }
        }
    }
}
