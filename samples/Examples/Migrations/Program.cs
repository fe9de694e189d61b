using FluentMigrator;
using Tandem.Host;
using Tandem.Migrations;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(); // Finds the migrations in this assembly.

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args); // Applies those that are pending, and then serves.

[Migration(20260101090000)]
public class CreateOrders : Migration, ISafelyReversible
{
    public override void Up()
    {
        Create.Table("orders").WithId().WithTimestamps();
        Create.Column("customer").OnTable("orders").AsString();
        Create.Column("total").OnTable("orders").AsDecimal(12, 2);
        Create.Column("fax").OnTable("orders").AsString().Nullable();
    }

    public override void Down() => Delete.Table("orders");
}
