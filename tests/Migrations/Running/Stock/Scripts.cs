using FluentMigrator;

namespace Tandem.Tests.Stock;

[Migration(3, TransactionBehavior.None)]
public sealed class Scripts : ForwardOnlyMigration
{
    public override void Up()
    {
        Execute.Sql(
            "CREATE TABLE $(name) (a text); INSERT INTO $(name) VALUES ('{x}; y')",
            new Dictionary<string, string> { ["name"] = "notes" }
        );
        Execute.Sql(
            "CREATE TEMP TABLE marks ON COMMIT DROP AS SELECT '!' AS mark; UPDATE notes SET a = a || mark FROM marks"
        );
        Execute.WithConnection((connection, _) => Dapper.SqlMapper.Execute(connection, "CREATE INDEX ON notes (a)"));
    }
}
