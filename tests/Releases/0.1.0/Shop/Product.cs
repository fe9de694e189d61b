using System.ComponentModel.DataAnnotations;
using FluentMigrator;

namespace Shop;

public sealed class Product : IRaisesEvents
{
    public long Id { get; set; }

    [Required]
    public string Name { get; set; } = "";

    public Size Size { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    public DateTimeOffset UpdatedAt { get; set; }

    public ICollection<object> Events { get; } = [];
}

[Migration(1)]
public sealed class CreateProducts : Migration, ISafelyReversible
{
    public override void Up() => Create.Table("products")
        .WithId()
        .WithColumn("name").AsString().NotNullable()
        .WithColumn("size").AsInt32().NotNullable()
        .WithTimestamps();

    public override void Down() => Delete.Table("products");
}

[Migration(2, TransactionBehavior.None), Waive(SafetyRule.BlockingIndex, "The table is small.")]
public sealed class IndexProductsByName : Migration, ISafelyReversible
{
    public override void Up() => Execute.CreateIndexConcurrently("products", ["name"]);

    public override void Down() => Execute.DropIndexConcurrently(IndexName.For("products", "name"));
}
