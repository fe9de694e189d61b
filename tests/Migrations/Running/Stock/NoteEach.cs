using FluentMigrator;

namespace Tandem.Tests.Stock;

[Maintenance(MigrationStage.AfterEach)]
public sealed class NoteEach : ForwardOnlyMigration
{
    public override void Up() => Insert.IntoTable("Runs").Row(new { Stage = "each" });
}
