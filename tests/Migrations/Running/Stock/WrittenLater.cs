using FluentMigrator;

namespace Tandem.Tests.Stock;

[Migration(9)]
internal sealed class WrittenLater : ForwardOnlyMigration
{
    public override void Up() => Create.Table("Later").WithColumn("A").AsInt32();
}
