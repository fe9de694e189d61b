using FluentMigrator;

namespace Tandem.Tests.Stock;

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
