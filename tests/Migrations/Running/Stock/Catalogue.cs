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
