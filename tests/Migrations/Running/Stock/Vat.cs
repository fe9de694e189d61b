using FluentMigrator;

namespace Tandem.Tests.Stock;

[Migration(4)]
[FluentMigrator.Tags("eu")]
public sealed class Vat : ForwardOnlyMigration
{
    public override void Up() => Create.Column("Vat").OnTable("Products").AsInt32().Nullable();
}
