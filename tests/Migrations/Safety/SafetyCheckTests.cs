using FluentMigrator;
using FluentMigrator.Postgres;
using Tandem.Migrations;
using Tandem.Tests.Samples;

namespace Tandem.Tests;

public sealed class SafetyCheckTests
{
    private static readonly (string Rules, Action<Migration> Up)[] Cases =
    [
        ("DropTable", m => m.Delete.Table("pets")),
        ("DropColumn", m => m.Delete.Column("name").FromTable("pets")),
        ("RenameTable", m => m.Rename.Table("pets").To("animals")),
        ("RenameColumn", m => m.Rename.Column("name").OnTable("pets").To("title")),
        ("ChangeType", m => m.Alter.Column("name").OnTable("pets").AsString(10)),
        ("", m => m.Alter.Column("name").OnTable("pets").AsString(100).Nullable()),
        ("SetNotNull", m => m.Alter.Column("name").OnTable("pets").AsString(50).NotNullable()),
        ("RequiredColumn", m => m.Create.Column("age").OnTable("pets").AsInt32()),
        ("", m =>
            m.Create.Column("born").OnTable("pets").AsDateTimeOffset().WithDefault(SystemMethods.CurrentDateTimeOffset)
        ),
        ("VolatileDefault", m => m.Create.Column("token").OnTable("pets").AsGuid().WithDefault(SystemMethods.NewGuid)),
        ("VolatileDefault", m =>
            m.Alter.Table("pets").AddColumn("token").AsGuid().WithDefaultValue(RawSql.Insert("gen_random_uuid()"))
        ),
        ("BlockingIndex", m => m.Create.Index().OnTable("pets").OnColumn("name")),
        ("ConcurrentInTransaction", m =>
            m.Create.Index().OnTable("pets").OnColumn("name").Ascending().WithOptions().AsConcurrently()
        ),
        ("ConcurrentInTransaction", m => m.Execute.Backfill("pets", "name = ''", "name IS NULL")),
        ("ValidatedForeignKey", m =>
            m.Create.Column("friend").OnTable("pets").AsInt64().Nullable().ForeignKey("pets", "id")
        ),
        ("", m => m.Execute.AddForeignKeyNotValid("pets", "friend", "pets")),
        ("UniqueConstraint", m => m.Create.UniqueConstraint().OnTable("pets").Column("name")),
        ("ValidatedCheck unchecked", m => m.Execute.Sql("ALTER TABLE pets ADD CONSTRAINT ck CHECK (id > 0)")),
        ("unchecked", m => m.Execute.Sql("DROP TABLE pets")),
        ("LongName", m => m.Create.Table(new string('ä', 32)).WithColumn("a").AsInt32()),
        ("ValidatedCheck", m =>
        {
            m.Execute.AddCheckNotValid("pets", "ck_pets_id", "id > 0");
            m.Execute.ValidateConstraint("pets", "ck_pets_id");
        }),
        ("", m =>
        {
            m.Create.Table("toys").WithId().WithColumn("pet_id").AsInt64().Indexed().ForeignKey("pets", "id");
            m.Create.Column("name").OnTable("toys").AsString().Unique();
            m.Delete.Column("name").FromTable("toys");
        }),
    ];

    [Fact]
    public void Each_hazard_is_flagged_and_its_safe_form_is_not() => Assert.All(Cases, one =>
        {
            var report = Check(typeof(Anything), one.Up);
            Assert.Equal(
                one.Rules,
                string.Join(
                    ' ',
                    report
                        .Findings.Select(finding => $"{finding.Rule}")
                        .Concat(report.Unchecked.Select(_ => "unchecked"))
                )
            );
            Assert.Equal(report.Findings.Count == 0, report.Passed);
        });

    [Fact]
    public void A_waiver_covers_only_its_rule_and_needs_a_reason()
    {
        Assert.True(
            Check(typeof(Waived), m => m.Delete.Column("name").FromTable("pets"))
                is { Passed: true, Findings: [{ Waiver: "No release reads it any more." }] }
        );
        Assert.False(Check(typeof(Waived), m => m.Delete.Table("pets")).Passed);
    }

    private static SafetyReport Check(Type type, Action<Migration> up)
    {
        using var services = new ServiceCollection().AddSingleton(up).BuildServiceProvider();
        using var set = new MigrationSet(MigrationSet.AppScope, [typeof(CreatePets), type], new(), services);
        return SafetyCheck.Run(set, _ => true);
    }

    [Migration(99)]
    private class Anything(Action<Migration> up) : ForwardOnlyMigration
    {
        public override void Up() => up(this);
    }

    [Migration(99)]
    [Waive(SafetyRule.DropColumn, "No release reads it any more.")]
    [Waive(SafetyRule.DropTable, " ")]
    private sealed class Waived(Action<Migration> up) : Anything(up);
}
