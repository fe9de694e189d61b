using FluentMigrator;

namespace Tandem.Tests.Stock.Extras;

/// <summary>A migration in a namespace below that of the others.</summary>
[Migration(5)]
public sealed class Audit : ForwardOnlyMigration
{
    public override void Up() => Create.Table("Audit").WithColumn("What").AsString();
}
