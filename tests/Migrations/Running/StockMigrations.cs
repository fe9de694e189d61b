using FluentMigrator;

namespace Tandem.Tests.Stock;

[Migration(1, "The shop's catalogue")]
public sealed class Catalogue : AutoReversingMigration
{
    public override void Up()
    {
        Create
            .Table("Products")
            .WithColumn("Id")
            .AsInt32()
            .PrimaryKey()
            .Identity()
            .WithColumn("Name")
            .AsString(80)
            .Indexed()
            .WithColumn("Price")
            .AsDecimal(10, 2)
            .WithDefaultValue(0)
            .WithColumn("Parent")
            .AsInt32()
            .Nullable()
            .ForeignKey("Products", "Id");
        Create.Table("Runs").WithColumn("Stage").AsString();
        Create.Sequence("Invoices").StartWith(100);
    }
}

[Migration(2)]
public sealed class Seeds : ForwardOnlyMigration
{
    public override void Up()
    {
        Insert.IntoTable("Products").Row(new { Name = "it's {0}" }).Row(new { Name = "Käse", Price = 1.5m });
        Update.Table("Products").Set(new { Price = 2 }).Where(new { Id = 1 });
        if (Schema.Table("Products").Column("Price").Exists())
        {
            Rename.Column("Price").OnTable("Products").To("Cost");
        }

        IfDatabase(ProcessorIdConstants.PostgreSQL15_0).Create.Table("Modern").WithColumn("A").AsGuid();
        IfDatabase(ProcessorIdConstants.Postgres).Create.Table("Any").WithColumn("A").AsGuid();
        IfDatabase(ProcessorIdConstants.SqlServer).Create.Table("Never").WithColumn("A").AsGuid();
    }
}

[Migration(3, TransactionBehavior.None)]
public sealed class Scripts : ForwardOnlyMigration
{
    public override void Up()
    {
        Execute.Sql(
            "CREATE TABLE $(name) (a text); INSERT INTO $(name) VALUES ('{x}; y')",
            new Dictionary<string, string> { ["name"] = "notes" }
        );
        Execute.Sql("CREATE TEMP TABLE marks ON COMMIT DROP AS SELECT '!' AS mark; UPDATE notes SET a = a || mark FROM marks");
        Execute.WithConnection((connection, _) => Dapper.SqlMapper.Execute(connection, "CREATE INDEX ON notes (a)"));
    }
}

[Migration(4)]
[FluentMigrator.Tags("eu")]
public sealed class Vat : ForwardOnlyMigration
{
    public override void Up() => Create.Column("Vat").OnTable("Products").AsInt32().Nullable();
}

[Migration(8)]
internal sealed class Abandoned : ForwardOnlyMigration
{
    public override void Up() => Delete.FromTable("Products").AllRows();
}

[Migration(9)]
internal sealed class WrittenLater : ForwardOnlyMigration
{
    public override void Up() => Create.Table("Later").WithColumn("A").AsInt32();
}

[Maintenance(MigrationStage.AfterEach)]
public sealed class NoteEach : ForwardOnlyMigration
{
    public override void Up() => Insert.IntoTable("Runs").Row(new { Stage = "each" });
}

[Maintenance(MigrationStage.AfterAll)]
internal sealed class AbandonedCleanup : ForwardOnlyMigration
{
    public override void Up() => Delete.FromTable("Products").AllRows();
}

[Profile("demo")]
public sealed class DemoRows : ForwardOnlyMigration
{
    public override void Up() => Insert.IntoTable("Products").Row(new { Name = "Demo" });
}
