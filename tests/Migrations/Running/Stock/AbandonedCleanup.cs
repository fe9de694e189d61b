using FluentMigrator;

namespace Tandem.Tests.Stock;

[Maintenance(MigrationStage.AfterAll)]
internal sealed class AbandonedCleanup : ForwardOnlyMigration
{
    public override void Up() => Delete.FromTable("Products").AllRows();
}
