using System.Text.RegularExpressions;
using Dapper;
using FluentMigrator.Expressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Runs one migration on the stage, a statement at a time and in the transactions that <c>migrate up</c> would use, and
/// collects its hazards.
/// </summary>
/// <param name="stage">Where it runs.</param>
/// <param name="migration">What runs.</param>
/// <param name="live">What a running app may be using. Null runs the migration without judging it.</param>
internal sealed partial class MigrationRehearsal(Stage stage, MigrationDefinition migration, Catalog? live)
{
    private const string Callback = "a callback";

    private readonly List<Hazard> _hazards = [];
    private readonly long[] _liveIds = [.. live?.Relations.Keys ?? Enumerable.Empty<long>()];
    private Step? _step;

    // From a script's own BEGIN to its COMMIT, in a migration without a transaction.
    private bool _isInOwnTransaction;

    public IReadOnlyList<Hazard> Found => _hazards;

    /// <summary>For each part that could not be judged, the reason.</summary>
    public List<string> Unchecked { get; } = [];

    /// <summary>Whether a fluent change of the schema is among those parts.</summary>
    public bool HasUncheckedFluentStep { get; private set; }

    /// <summary>Whether a table that is missing may exist in the real database, since the copy was built without it.</summary>
    public bool MayLackTables { get; init; }

    public async Task RunAsync(MigrationSet set)
    {
        foreach (var step in ReadSteps(set))
        {
            foreach (var part in migration.IsTransactional ? [step] : step.SplitAtCommits())
            {
                _step = part;
                await (part.IsCallback ? RunCallbackAsync(part) : RunScriptAsync(part.Sql));
            }
        }

        if (_isInOwnTransaction)
        {
            Flag(Hazards.CannotRun("it begins a transaction, and lacks the COMMIT"), "BEGIN");
        }

        await CommitAsync();
        await ForgiveNamesThatViewsKeepAsync();
    }

    private List<Step> ReadSteps(MigrationSet set)
    {
        try
        {
            return set.StepsOf(migration, stage.Connection, stage.Scratch.ConnectionString);
        }
        catch (Exception exception)
        {
            stage.Gaps.AddUnknown();
            _hazards.Add(Hazards.CannotRun(Failures.CauseOf(exception)));
            return [];
        }
    }

    private async Task RunScriptAsync(string sql)
    {
        foreach (var statement in SqlScript.Statements(sql))
        {
            if (StatementWords.IsServerWide(statement))
            {
                Flag(Hazards.ServerWide(), statement);
                stage.Gaps.Add(statement);
            }
            else if (SqlScript.IsTransactionControl(statement))
            {
                await ControlTransactionAsync(statement);
            }
            else
            {
                await RunStatementAsync(statement);
            }
        }

        if (!migration.IsTransactional && !_isInOwnTransaction)
        {
            await CommitAsync();
        }
    }

    private async Task ControlTransactionAsync(string statement)
    {
        if (migration.IsTransactional)
        {
            Flag(Hazards.OwnTransaction(), statement);
        }

        var words = SqlText.Normalize(statement);
        var begins = Begin().IsMatch(words);
        _isInOwnTransaction = begins && !migration.IsTransactional;
        if (!begins)
        {
            await (Commit().IsMatch(words) ? CommitAsync() : stage.EndAsync(commits: false));
        }
    }

    private async Task RunStatementAsync(string statement)
    {
        await stage.BeginAsync();
        var words = SqlText.WithoutStrings(statement);
        if (_step!.IsBackfill && migration.IsTransactional)
        {
            Flag(Hazards.BackfillInTransaction(), statement);
        }

        // Inside the savepoint that TryAsync makes and releases, the script's own would not last.
        if (Savepoint().IsMatch(words))
        {
            await stage.ExecuteAsync(statement);
            return;
        }

        var isJudged = !_step.IsBackfill && !PlainInsert().IsMatch(words);
        var failure = await TryAsync(() => stage.ExecuteAsync(statement), [statement], isJudged);
        if (failure is PostgresException refusal && MigrationRun.IsRefusedInsideTransaction(refusal))
        {
            if (migration.IsTransactional || _isInOwnTransaction)
            {
                Flag(_step.IsConcurrent ? Hazards.ConcurrentInTransaction() : Hazards.NotInTransaction(), statement);
            }

            await CommitAsync();
            failure = await TryAsync(() => stage.ExecuteAsync(statement), [statement], isJudged);
        }
        else if (
            failure is PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege }
            && ScratchDatabase.IsLocalExtension(statement)
        )
        {
            await CommitAsync();
            failure = await stage.TryAsync(() => stage.Scratch.RunAsAdminAsync(statement));
        }

        if (failure is not null)
        {
            OnFailure(failure, [statement]);
        }
    }

    private async Task RunCallbackAsync(Step step)
    {
        if (CallbackServices.FindUnsafe(migration) is { } service)
        {
            stage.Gaps.AddUnknown();
            Unchecked.Add($"its callback was not run, since it could reach the real database through {service.Name}");
            return;
        }

        if (migration.IsTransactional || _isInOwnTransaction)
        {
            await stage.BeginAsync();
        }

        List<string> commands = [];
        var callback = ((PerformDBOperationExpression)step.Expression).Operation;
        if (await TryAsync(CallAsync, commands, isJudged: true) is { } failure)
        {
            OnFailure(failure, commands);
        }

        Task CallAsync()
        {
            stage.Scratch.Commands.Record(commands, () => callback(stage.Connection, stage.Transaction));
            return Task.CompletedTask;
        }
    }

    /// <summary>Runs a statement or a callback, judges its effect, and returns its failure if it has one.</summary>
    private Task<Exception?> TryAsync(Func<Task> run, List<string> statements, bool isJudged) =>
        stage.TryAsync(live is null || !isJudged ? run : () => ObserveAsync(live, run, statements));

    private async Task ObserveAsync(Catalog inUse, Func<Task> run, List<string> statements)
    {
        List<string> longNames = [];
        var before = await Catalog.ReadAsync(stage.Connection, _liveIds);
        stage.Connection.Notice += OnNotice;
        try
        {
            await run();
        }
        finally
        {
            stage.Connection.Notice -= OnNotice;
        }

        var after = await Catalog.ReadAsync(stage.Connection, _liveIds);
        var effect = new Effect(
            inUse,
            before,
            after,
            WordsOf(statements),
            AreLocksKnown: stage.Transaction is not null
        );
        var hazards = EffectJudge.Find(effect, stage.LargeTables).Concat(longNames.Distinct().Select(Hazards.LongName));
        foreach (
            var hazard in statements.Exists(StatementWords.IsServerWide)
                ? hazards.Append(Hazards.ServerWide())
                : hazards
        )
        {
            Flag(hazard, string.Join("; ", statements));
        }

        void OnNotice(object sender, NpgsqlNoticeEventArgs notice)
        {
            if (notice.Notice.SqlState == PostgresErrorCodes.NameTooLong)
            {
                longNames.Add(QuotedName().Match(notice.Notice.MessageText).Value);
            }
        }
    }

    private async Task CommitAsync()
    {
        try
        {
            await stage.EndAsync(commits: true);
        }
        catch (PostgresException deferred)
        {
            stage.Gaps.AddUnknown();
            OnFailure(deferred, ["COMMIT"]);
        }
    }

    private void OnFailure(Exception failure, List<string> statements)
    {
        var isCallback = _step!.IsCallback;
        var kind = Failures.Classify(failure, WordsOf(statements), isCallback, stage);
        if (isCallback && statements.Exists(StatementWords.IsServerWide))
        {
            kind = FailureKind.ServerWide;
        }
        else if (
            MayLackTables
            && DatabaseErrors.SqlStateOf(failure)
                is PostgresErrorCodes.UndefinedTable
                    or PostgresErrorCodes.InvalidSchemaName
        )
        {
            stage.Gaps.AddUnknown();
            kind = FailureKind.Unknown;
        }

        var statement = statements.LastOrDefault() ?? "";
        Report(kind, Failures.CauseOf(failure), statement);
        if (isCallback && kind != FailureKind.EndedTransaction)
        {
            stage.Gaps.AddUnknown();
        }
        else if (kind != FailureKind.Harmless)
        {
            stage.Gaps.Add(statement);
        }
    }

    private void Report(FailureKind kind, string cause, string statement)
    {
        // The real run would stop at the first failure, and the later ones may only follow from it.
        if (_hazards.Exists(hazard => hazard.Rule == SafetyRule.CannotRun))
        {
            return;
        }

        switch (kind)
        {
            case FailureKind.Real:
                Flag(Hazards.CannotRun(cause), statement);
                break;
            case FailureKind.ServerWide:
                Flag(Hazards.ServerWide(), statement);
                break;
            case FailureKind.EndedTransaction:
                Flag(Hazards.OwnTransaction(), statement);
                break;
            case FailureKind.Unknown:
                HasUncheckedFluentStep |= !_step!.IsOpaque && !_step.MayChangeData;
                Unchecked.Add($"`{Show(statement)}` did not run on the copy: {cause}");
                break;
        }
    }

    private async Task ForgiveNamesThatViewsKeepAsync()
    {
        foreach (var hazard in _hazards.FindAll(hazard => hazard.UnlessViewNamed is not null))
        {
            const string IsView =
                "SELECT EXISTS (SELECT FROM pg_class WHERE oid = to_regclass(@name) AND relkind IN ('v', 'm'))";
            if (await stage.Connection.ExecuteScalarAsync<bool>(IsView, new { name = hazard.UnlessViewNamed }))
            {
                _hazards.Remove(hazard);
            }
        }
    }

    private void Flag(Hazard hazard, string statement)
    {
        var isRepeat =
            hazard.Rule == SafetyRule.OwnTransaction && _hazards.Exists(earlier => earlier.Rule == hazard.Rule);
        if (!isRepeat)
        {
            _hazards.Add(hazard with { Statement = Show(statement) });
        }
    }

    private string Show(string statement)
    {
        var shown = StatementWords.Show(statement);
        if (_step?.IsCallback != true)
        {
            return shown;
        }

        return shown == "" ? Callback : $"{shown} (in {Callback})";
    }

    private static string WordsOf(List<string> statements) =>
        string.Join("; ", statements.Select(SqlText.WithoutStrings));

    [GeneratedRegex(@"^(?:BEGIN|START)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Begin();

    [GeneratedRegex(@"^(?:COMMIT|END)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Commit();

    [GeneratedRegex(@"^(?:SAVEPOINT|RELEASE|ROLLBACK)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Savepoint();

    [GeneratedRegex(@"^INSERT INTO(?!.*\bSELECT\b)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PlainInsert();

    [GeneratedRegex("(?<=\")[^\"]+")]
    private static partial Regex QuotedName();
}
