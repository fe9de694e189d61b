using FluentMigrator;
using Tandem.Migrations;

namespace Tandem.Tests.Samples;

[Migration(10)]
public sealed class CreatePets : AutoReversingMigration, ISafelyReversible
{
    public override void Up() => Create.Table("pets").WithId().WithColumn("name").AsString(50).Nullable();
}

[Migration(10)]
public sealed class CreatePetsEdited : ForwardOnlyMigration
{
    public override void Up() => Create.Table("pets").WithId().WithColumn("name").AsString(60).Nullable();
}

[Migration(20)]
public sealed class AddAge : AutoReversingMigration, ISafelyReversible
{
    public override void Up() => Create.Column("age").OnTable("pets").AsInt32().Nullable();
}

[Migration(30)]
public sealed class RenamePets : AutoReversingMigration, ISafelyReversible
{
    public override void Up() => Rename.Table("pets").To("animals");
}

[Migration(15)]
public sealed class Ordinary : Migration
{
    public override void Up()
    {
        if (!Schema.Table("owners").Exists())
        {
            Create
                .Table("owners")
                .WithColumn("token")
                .AsGuid()
                .WithColumn("since")
                .AsDateTime()
                .WithColumn("luck")
                .AsInt64();
        }

        Insert
            .IntoTable("owners")
            .Row(
                new
                {
                    token = Guid.NewGuid(),
                    since = DateTime.UtcNow,
                    luck = Random.Shared.NextInt64(),
                }
            );
    }

    public override void Down() => Delete.Table("owners");
}

[Migration(40)]
public sealed class Raw : Migration, ISafelyReversible
{
    public override void Up() => Execute.Sql("CREATE VIEW names AS SELECT name, '--  x' AS mark FROM pets");

    public override void Down() => Execute.Sql("DROP VIEW names");
}

[Migration(40)]
public sealed class RawReformatted : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            "-- All names\r\nCREATE VIEW names AS /* not /* nested */ sorted */\r\n  SELECT name, '--  x' AS mark FROM pets\r\n"
        );
}

[Migration(45, TransactionBehavior.None)]
public sealed class NoteTimeout : ForwardOnlyMigration
{
    public override void Up() => Execute.Sql("INSERT INTO pets (name) VALUES (current_setting('lock_timeout'))");
}

[Migration(50, TransactionBehavior.None)]
public sealed class IndexNames : Migration, ISafelyReversible
{
    public override void Up() => Execute.CreateIndexConcurrently("pets", ["name"], unique: true);

    public override void Down() => Execute.DropIndexConcurrently(IndexName.Unique("pets", "name"));
}

[Migration(60, TransactionBehavior.None)]
public sealed class FillAges : ForwardOnlyMigration
{
    public override void Up() => Execute.Backfill("pets", "age = txid_current()", "age IS NULL", portion: 100);
}

[Migration(70)]
public sealed class HalfBroken : ForwardOnlyMigration
{
    public override void Up()
    {
        Create.Table("halves").WithId();
        Execute.Sql("SELECT 1 / 0");
    }
}

[Migration(80)]
public sealed class Forgetful : Migration, ISafelyReversible
{
    public override void Up() =>
        Alter.Table("pets").AddColumn("a").AsInt32().Nullable().AddColumn("b").AsInt32().Nullable();

    public override void Down() => Delete.Column("a").FromTable("pets");
}

[Migration(90)]
public sealed class SeedAndWiden : Migration, ISafelyReversible
{
    public override void Up() => Alter.Column("age").OnTable("pets").AsDecimal(5, 2);

    public override void Down() => Alter.Column("age").OnTable("pets").AsInt32();
}
