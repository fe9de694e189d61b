using FluentMigrator;
using Tandem.Migrations;

// begin-snippet: rename-expand
[Migration(3)]
[FluentMigrator.Tags("careful")]
public class AddFullName : ForwardOnlyMigration
{
    public override void Up()
    {
        Create.Column("full_name").OnTable("customers").AsString().Nullable();
        Execute.Sql(
            """
            CREATE FUNCTION sync_names() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
                IF NEW.full_name IS DISTINCT FROM OLD.full_name THEN
                    NEW.name = NEW.full_name;
                ELSE
                    NEW.full_name = NEW.name;
                END IF;
                RETURN NEW;
            END $$;

            CREATE TRIGGER sync_names BEFORE INSERT OR UPDATE ON customers
            FOR EACH ROW EXECUTE FUNCTION sync_names()
            """
        );
    }
}

// end-snippet

// begin-snippet: rename-backfill
[Migration(4, TransactionBehavior.None)]
[FluentMigrator.Tags("careful")]
public class FillFullName : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Backfill("customers", set: "full_name = name", where: "full_name IS DISTINCT FROM name");
}

// end-snippet

// begin-snippet: rename-contract
[Migration(5)]
[FluentMigrator.Tags("careful")]
[Waive(SafetyRule.DropColumn, "No release reads it any more.")]
public class DropName : ForwardOnlyMigration
{
    public override void Up()
    {
        Execute.Sql("DROP FUNCTION sync_names() CASCADE");
        Delete.Column("name").FromTable("customers");
    }
}

// end-snippet
