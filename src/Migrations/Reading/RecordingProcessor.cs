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

/// <summary>
/// FluentMigrator's PostgreSQL processor, changed to record its SQL instead of running it. When a migration asks
/// whether something exists, it looks in a database, or gives one fixed answer.
/// </summary>
internal sealed class RecordingProcessor(
    PostgresDbFactory factory,
    PostgresGenerator generator,
    IOptionsSnapshot<ProcessorOptions> options,
    IConnectionStringAccessor connectionString,
    PostgresOptions postgres
) : PostgresProcessor(factory, generator, NullLogger<PostgresProcessor>.Instance, options, connectionString, postgres)
{
    // A null stands for a callback, which has no SQL.
    private readonly List<string?> _recorded = [];
    private bool? _fixedAnswer;
    private PostgresProcessor? _model;

    public override string DatabaseType => _model?.DatabaseType ?? base.DatabaseType;

    public override IList<string> DatabaseTypeAliases => _model?.DatabaseTypeAliases ?? base.DatabaseTypeAliases;

    /// <summary>Takes on the names by which <c>IfDatabase</c> knows another processor.</summary>
    public void PoseAs(PostgresProcessor model) => _model = model;

    public void AnswerFrom(NpgsqlConnection connection)
    {
        Connection = connection;
        _fixedAnswer = null;
    }

    public void AnswerAllWith(bool exists) => _fixedAnswer = exists;

    public List<Step> StepsOf(IMigrationExpression expression)
    {
        _recorded.Clear();
        expression.ExecuteWith(this);
        return _recorded
            .Where(sql => sql is null || SqlText.Normalize(sql) != "")
            .Select(sql => new Step(expression, sql))
            .ToList();
    }

    public override bool Exists(string template, params object[] args) => _fixedAnswer ?? base.Exists(template, args);

    public override DataSet Read(string template, params object[] args)
    {
        if (_fixedAnswer is not null)
        {
            throw new InvalidOperationException("The migration reads the database.");
        }

        return base.Read(template, args);
    }

    public override void Process(PerformDBOperationExpression expression) =>
        _recorded.Add((expression.Operation.Target as HelperStatement)?.Sql);

    protected override void Process(string sql) => _recorded.Add(sql ?? "");

    // The connection belongs to the runner, which goes on using it.
    protected override void EnsureConnectionIsClosed() { }
}
