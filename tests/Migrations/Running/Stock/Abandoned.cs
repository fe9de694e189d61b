using FluentMigrator;

namespace Tandem.Tests.Stock;

[Migration(8)]
internal sealed class Abandoned : ForwardOnlyMigration
{
    public override void Up() => Delete.FromTable("Products").AllRows();
}
