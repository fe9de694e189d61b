using System.Text.RegularExpressions;
using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Runs a rollback's steps in the open transaction, and notes from their effect which data they lose.</summary>
/// <remarks>
/// Only running a step shows what it drops or rewrites, and by then the rows are gone. So such a step is undone, its
/// tables are locked and counted, and it runs again.
/// </remarks>
internal sealed partial class DataLossGuard(DdlSession session, bool allowDataLoss)
{
    // No rollback undoes setval, and the rows of large objects are in no table of the app's.
    private const string UnobservableCalls =
        "(setval|lo_unlink|lo_put|lo_truncate|" + StatementWords.ServerFunctions + ")";

    private readonly List<Loss> _losses = [];

    /// <summary>If there are any, the transaction must not commit.</summary>
    public IReadOnlyList<Loss> Losses => _losses;

    private NpgsqlConnection Connection => session.Connection;

    /// <summary>Says why a step cannot be run and then undone without a trace. Null if it can.</summary>
    public async Task<string?> FindUnobservableAsync(Step step)
    {
        if (step.IsCallback)
        {
            return "a callback";
        }

        if (step.IsBackfill || step.MayEndTransaction)
        {
            return step.IsBackfill ? "a backfill" : "a script that commits by itself";
        }

        if (
            step.MayChangeData
            && !await Connection.ExecuteScalarAsync<bool>("SELECT current_setting('track_counts')::boolean")
        )
        {
            return "a step that may write rows while track_counts is off";
        }

        if (!step.IsOpaque)
        {
            return null;
        }

        var functions = (
            await Connection.QueryAsync<string>(
                @"SELECT proname::text FROM pg_proc WHERE prosrc ~* ('\m' || @UnobservableCalls || '\s*\(')",
                new { UnobservableCalls }
            )
        ).AsList();
        var statement = SqlScript
            .Statements(step.Sql)
            .Find(statement => StatementWords.IsServerWide(statement) || Calls(statement, functions));
        return statement is null ? null : $"the statement `{StatementWords.Show(statement)}`";
    }

    /// <summary>Call it at the start of each transaction.</summary>
    public void Begin() => _losses.Clear();

    public Task RunAsync(MigrationDefinition migration, Step step) =>
        ObserveAsync(migration, () => session.RunAsync(migration.ToString(), step));

    /// <summary>Call it last in each transaction. A deferred trigger would otherwise do its work unseen, at the commit.</summary>
    public Task EndAsync(MigrationDefinition migration) =>
        allowDataLoss
            ? Task.CompletedTask
            : ObserveAsync(migration, () => session.ExecuteAsync("SET CONSTRAINTS ALL IMMEDIATE"));

    // Strings count, since a block may execute them.
    private static bool Calls(string statement, List<string> functions)
    {
        var text = SqlText.Normalize(statement);
        if (StatementWords.DefinesRoutine(text))
        {
            return false;
        }

        return UnobservableCall().IsMatch(text)
            || Call()
                .Matches(text)
                .Any(call => functions.Contains(call.Groups[1].Value, StringComparer.OrdinalIgnoreCase));
    }

    private static string? DescribeRows(string verb, Catalog before, Catalog after, Func<Relation, long> counter)
    {
        var tables = before
            .Relations.Values.Where(table => table.HoldsRows && after.Relations.ContainsKey(table.Id))
            .Select(table => (table.Sql, Rows: counter(after.Relations[table.Id]) - counter(table)))
            .Where(table => table.Rows > 0)
            .ToList();
        var total = LossCounter.Quantity(tables.Sum(table => table.Rows), "row");
        return tables switch
        {
            [] => null,
            [var table] => $"{verb} {total} of {table.Sql}",
            _ =>
                $"{verb} {total} ({string.Join(", ", tables.Select(table => $"{Numbers.Format(table.Rows)} of {table.Sql}"))})",
        };
    }

    private static IEnumerable<string?> DescribeWrites(Catalog before, Catalog after)
    {
        yield return DescribeRows("delete", before, after, table => table.DeletedRows);
        yield return DescribeRows("overwrite", before, after, table => table.UpdatedRows);

        foreach (var relation in before.Relations.Values.Where(relation => after.Relations.ContainsKey(relation.Id)))
        {
            if (
                relation.IsForeignTable
                && after.Locks[relation.Id].Except(before.Locks[relation.Id]).Contains(LockMode.RowExclusive)
            )
            {
                yield return $"write to the foreign table {relation.Sql}, whose rows cannot be counted";
            }

            if (relation.IsCompositeType && before.Columns[relation.Id].Any(field => after.Find(field) is null))
            {
                yield return $"drop a field of the type {relation.Sql}, whose values cannot be counted";
            }
        }
    }

    [GeneratedRegex(@"\b" + UnobservableCalls + @" ?\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnobservableCall();

    [GeneratedRegex(@"(\w+)""? ?\(")]
    private static partial Regex Call();

    private async Task ObserveAsync(MigrationDefinition migration, Func<Task> run)
    {
        if (allowDataLoss)
        {
            await run();
            return;
        }

        var before = await Catalog.ReadAsync(Connection);
        await session.ExecuteAsync("SAVEPOINT tandem_trial");
        await run();
        var after = await Catalog.ReadAsync(Connection);

        var counter = new LossCounter(Connection, before, after);
        if (!counter.AtRisk.IsEmpty)
        {
            await WithoutRowSecurityAsync(counter.LookAtTrialAsync);
            await session.ExecuteAsync("ROLLBACK TO SAVEPOINT tandem_trial");
            await WithoutRowSecurityAsync(counter.CountBeforeStepAsync);

            before = await Catalog.ReadAsync(Connection);
            await run();
            after = await Catalog.ReadAsync(Connection);
            await WithoutRowSecurityAsync(counter.CountAfterStepAsync);
            if (!counter.AtRisk.Covers(new DataAtRisk(before, after)))
            {
                counter.Losses.Add("drop or rewrite other things from one run to the next");
            }
        }

        await session.ExecuteAsync("RELEASE SAVEPOINT tandem_trial");
        var descriptions = counter.Losses.Concat(DescribeWrites(before, after).OfType<string>());
        _losses.AddRange(descriptions.Select(description => new Loss(migration, description)));
    }

    // With row security off, a policy that would hide rows from a count makes that count fail instead.
    private async Task WithoutRowSecurityAsync(Func<Task> count)
    {
        var setting = await Connection.ExecuteScalarAsync<string>("SHOW row_security");
        await session.ExecuteAsync("SET LOCAL row_security = off");
        try
        {
            await count();
        }
        catch (PostgresException denied) when (denied.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"The rows that the rollback may lose cannot be counted: {denied.MessageText}. To go on regardless, add --allow-data-loss.",
                denied
            );
        }

        await Connection.ExecuteAsync("SELECT set_config('row_security', @setting, true)", new { setting });
    }

    /// <summary>Data that a migration's rollback loses. The description follows the words "it would".</summary>
    internal sealed record Loss(MigrationDefinition Migration, string Description);
}
