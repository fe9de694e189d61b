using FluentMigrator;

namespace Tandem.Tests.Stock;

[Profile("demo")]
public sealed class DemoRows : ForwardOnlyMigration
{
    public override void Up() => Insert.IntoTable("Products").Row(new { Name = "Demo" });
}
