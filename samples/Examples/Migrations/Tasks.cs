using FluentMigrator;
using FluentMigrator.Runner.Constraints;
using Tandem.Data;
using Tandem.Migrations;

// begin-snippet: migrations-backfill
[Migration(20260102090000)]
public class AddCurrencyToOrders : Migration, ISafelyReversible
{
    public override void Up() => Create.Column("currency").OnTable("orders").AsString().Nullable();

    public override void Down() => Delete.Column("currency").FromTable("orders");
}

[Migration(20260103090000, TransactionBehavior.None)]
public class FillCurrency : ForwardOnlyMigration
{
    public override void Up() => Execute.Backfill("orders", set: "currency = 'EUR'", where: "currency IS NULL");
}

// end-snippet

// begin-snippet: migrations-constraint
[Migration(20260104090000)]
public class ConstraintPositiveTotalOnOrders : Migration, ISafelyReversible
{
    private static readonly ConstraintName Name = ConstraintName.Check("orders", "positive_total");

    public override void Up() => Execute.AddCheckNotValid("orders", Name, "total > 0");

    public override void Down() => Execute.DropConstraint("orders", Name);
}

[Migration(20260105090000)]
public class ValidatePositiveTotal : ForwardOnlyMigration
{
    public override void Up() => Execute.ValidateConstraint("orders", ConstraintName.Check("orders", "positive_total"));
}

// end-snippet

// begin-snippet: migrations-index
[Migration(20260107090000, TransactionBehavior.None)]
public class IndexOrdersByCustomer : Migration, ISafelyReversible
{
    public override void Up() => Execute.CreateIndexConcurrently("orders", ["customer"]);

    public override void Down() => Execute.DropIndexConcurrently(IndexName.For("orders", "customer"));
}

// end-snippet

// begin-snippet: migrations-conditional
[AttributeUsage(AttributeTargets.Class)]
public class OnlyInEuropeAttribute()
    : MigrationConstraintAttribute(context => context.RunnerOptions.Tags.Contains("eu"));

[Migration(20260101100000)]
[OnlyInEurope]
public class AddVatNumberToOrders : Migration, ISafelyReversible
{
    public override void Up() => Create.Column("vat_number").OnTable("orders").AsString().Nullable();

    public override void Down() => Delete.Column("vat_number").FromTable("orders");
}

// end-snippet

public static class MigrationTests
{
    // begin-snippet: migrations-round-trip
    public static async Task VerifyRollbacksAsync(string testConnectionString)
    {
        await MigrationRoundTrip.VerifyAsync(testConnectionString, typeof(CreateOrders).Assembly);
    }
    // end-snippet
}
