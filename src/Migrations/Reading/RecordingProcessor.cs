using System.Data;
using FluentMigrator.Expressions;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Runner.Processors;
using FluentMigrator.Runner.Processors.Postgres;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>FluentMigrator's PostgreSQL processor, which here only writes its SQL down. It answers questions about the schema from a connection, or all alike.</summary>
internal sealed class RecordingProcessor(
    PostgresDbFactory factory,
    Postgres15_0Generator generator,
    IOptionsSnapshot<ProcessorOptions> options,
    IConnectionStringAccessor connectionString,
    PostgresOptions postgres
)
    : Postgres15_0Processor(
        factory,
        generator,
        NullLogger<Postgres15_0Processor>.Instance,
        options,
        connectionString,
        postgres
    )
{
    private readonly List<string?> _recorded = [];
    private bool? _answer;

    public void AnswerFrom(NpgsqlConnection connection)
    {
        Connection = connection;
        _answer = null;
    }

    public void AnswerAllWith(bool exists) => _answer = exists;

    public List<Step> StepsOf(IMigrationExpression expression)
    {
        _recorded.Clear();
        expression.ExecuteWith(this);
        return
        [
            .. _recorded
                .Where(sql => sql is null || SqlText.Normalize(sql) != "")
                .Select(sql => new Step(expression, sql)),
        ];
    }

    public override bool Exists(string template, params object[] args) => _answer ?? base.Exists(template, args);

    public override DataSet Read(string template, params object[] args) =>
        _answer is null
            ? base.Read(template, args)
            : throw new InvalidOperationException("The migration reads the database.");

    public override void Process(PerformDBOperationExpression expression) =>
        _recorded.Add((expression.Operation.Target as KnownSql)?.Sql);

    protected override void Process(string sql) => _recorded.Add(sql ?? "");

    // The connection is the runner's.
    protected override void EnsureConnectionIsClosed() { }
}
