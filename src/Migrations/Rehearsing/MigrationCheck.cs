using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// One run of <c>migrate check</c>. It rehearses migrations in a scratch database on the real server, or else in a private
/// cluster. What it cannot rehearse in either, it reads.
/// </summary>
/// <param name="set">The app's migrations.</param>
/// <param name="report">Gets a line for each fallback, and for each part that stays unchecked.</param>
/// <param name="cancellationToken">Stops it.</param>
internal sealed class MigrationCheck(MigrationSet set, Action<string> report, CancellationToken cancellationToken)
{
    private readonly Dictionary<MigrationDefinition, MigrationRehearsal> _rehearsed = [];

    /// <summary>Checks the pending migrations against a copy of the database's schema.</summary>
    public async Task<SafetyReport> RunAsync(Database database, List<MigrationStatus> statuses)
    {
        var known = statuses.FindAll(status => status.Scope == set.Scope && status.Definition is not null);
        var applied = known.FindAll(status => status.IsApplied).ConvertAll(status => status.Definition!);
        var pending = known.FindAll(status => status.IsPending);
        if (pending.Find(status => status.Unfinished) is { } unfinished)
        {
            report($"Nothing is rehearsed, because {unfinished} is unfinished. Finish it with `migrate up` first.");
        }
        else if (pending.Count > 0)
        {
            var real = await RealDatabase.ReadAsync(database, report);
            var plan = new Plan(applied, pending.ConvertAll(status => status.Definition!), real);
            if (await TryRehearseAsync(plan, database, isRealServer: true) is { } obstacle)
            {
                report(
                    $"The rehearsal moves to a private cluster. On the server, which takes CREATEDB and CREATEROLE, it failed: {obstacle}."
                );
                await RehearseInPrivateClusterAsync(plan);
            }
        }

        return Summarize(pending.ConvertAll(status => status.Definition!));
    }

    /// <summary>Checks the migrations after a version, or all, against the schema that the earlier ones build.</summary>
    public async Task<SafetyReport> RunWithoutDatabaseAsync(long? since)
    {
        var pending = set.Migrations.FindAll(migration => since is null || migration.Version > since);
        if (pending.Count > 0)
        {
            await RehearseInPrivateClusterAsync(new Plan([.. set.Migrations.Except(pending)], pending, Real: null));
        }

        return Summarize(pending);
    }

    private async Task RehearseInPrivateClusterAsync(Plan plan)
    {
        var folder = Directory.CreateTempSubdirectory("tandem-check");
        try
        {
            using var cluster = new PrivateCluster(folder.FullName);
            using var server = new Database(cluster.Start);
            if (await TryRehearseAsync(plan, server, isRealServer: false) is { } obstacle)
            {
                report(
                    $"Only fluent calls are checked, because the rehearsal in a private cluster failed: {obstacle}."
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Returns what kept the rehearsal from its end, or null.</summary>
    private async Task<string?> TryRehearseAsync(Plan plan, Database server, bool isRealServer)
    {
        try
        {
            await using var scratch = await ScratchDatabase.CreateAsync(server, plan.Real);
            await using var connection = await scratch.OpenAsync();
            var stage = new Stage(scratch, connection, cancellationToken)
            {
                IsOnRealServer = isRealServer,
                LargeTables = (plan.Real?.Tables ?? [])
                    .Where(table => table.IsLarge)
                    .Select(table => table.Sql)
                    .ToHashSet(),
            };
            var rehearsal = new Rehearsal(set, stage, plan.Real, cancellationToken);
            await rehearsal.SetUpAsync(plan.Applied);
            foreach (var migration in plan.Pending)
            {
                _rehearsed[migration] = await rehearsal.JudgeAsync(migration);
            }

            return null;
        }
        catch (Exception exception) when (exception is NpgsqlException or TandemException or InvalidOperationException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Failures.CauseOf(exception);
        }
    }

    private SafetyReport Summarize(List<MigrationDefinition> pending)
    {
        var summary = new SafetyReport(Checked: pending.Count, Findings: [], Unchecked: []);
        var toRead = pending
            .Where(migration => _rehearsed.GetValueOrDefault(migration)?.HasUncheckedFluentStep != false)
            .ToHashSet();
        var read =
            toRead.Count == 0 ? summary with { Findings = [], Unchecked = [] } : SafetyCheck.Run(set, toRead.Contains);
        foreach (var migration in pending)
        {
            var rehearsal = _rehearsed.GetValueOrDefault(migration);
            var observed = rehearsal?.Found ?? [];
            summary.Findings.AddRange(observed.Select(hazard => Finding.Of(migration, hazard)));
            summary.Findings.AddRange(
                read.Findings.Where(finding =>
                    finding.Version == migration.Version && observed.All(hazard => hazard.Rule != finding.Rule)
                )
            );

            if (rehearsal?.Unchecked is [var reason, ..])
            {
                report($"{migration}: {reason}.");
                summary.Unchecked.Add(migration.ToString());
            }
            else if (read.Unchecked.Contains(migration.ToString()))
            {
                summary.Unchecked.Add(migration.ToString());
            }
        }

        return summary;
    }

    private sealed record Plan(
        List<MigrationDefinition> Applied,
        List<MigrationDefinition> Pending,
        RealDatabase? Real
    );
}
