using FluentMigrator;

namespace Shop.Migrations;

[Migration(20260101090000)]
public class CreateProducts : ForwardOnlyMigration
{
    public override void Up()
    {
        Create.Table("products").WithColumn("name").AsString().PrimaryKey().WithColumn("stock").AsInt32();
        Insert.IntoTable("products").Row(new { name = "tea", stock = 10 });
    }
}
