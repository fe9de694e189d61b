using FluentMigrator;
using Tandem.Migrations;

namespace Showcase.Migrations;

[Migration(20261201090000)]
internal sealed class CreateOrders : Migration, ISafelyReversible
{
    public override void Up()
    {
        Create
            .Table("orders")
            .WithId()
            .WithColumn("customer")
            .AsString()
            .WithColumn("total")
            .AsDecimal(12, 2)
            .WithColumn("parcel")
            .AsString()
            .Nullable()
            .WithColumn("version")
            .AsInt32()
            .WithTimestamps();
        Create
            .Table("order_lines")
            .WithId()
            .WithColumn("order_id")
            .AsInt64()
            .ForeignKey(ConstraintName.ForeignKey("order_lines", "order_id").Value, "orders", "id")
            .Indexed(IndexName.For("order_lines", "order_id").Value)
            .WithColumn("sku")
            .AsString()
            .WithColumn("quantity")
            .AsInt32();
    }

    public override void Down()
    {
        Delete.Table("order_lines");
        Delete.Table("orders");
    }
}
