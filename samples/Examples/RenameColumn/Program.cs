using FluentMigrator;
using Tandem.Host;
using Tandem.Migrations;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem();

var app = builder.Build();
app.MapTandem();
return await app.RunTandemAsync(args);

[Migration(1)]
public class CreateCustomers : ForwardOnlyMigration
{
    public override void Up() => Create.Table("customers").WithId().WithColumn("name").AsString().Nullable();
}

[Migration(2)]
[FluentMigrator.Tags("hasty")] // The tag holds it back, so that it is still pending after a start.
public class RenameName : ForwardOnlyMigration
{
    public override void Up() => Execute.Sql("ALTER TABLE customers RENAME name TO full_name");
}
