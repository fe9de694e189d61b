namespace Tandem.Tests;

public sealed class IdentifierTests
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("1st", "digit")]
    [InlineData("a\"; DROP TABLE b; --", "only letters")]
    [InlineData("Order", "reserved")]
    [InlineData("ääääääääääääääääääääääääääääääää", "63 bytes")]
    public void A_bad_name_is_refused_with_the_reason(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => new ColumnName(name)).Message);

    [Fact]
    public void Names_are_quoted_and_conventional_ones_always_fit()
    {
        Assert.Equal(
            "\"shop\".\"Größen\" \"fk_orders_user_id\"",
            $"{(TableName)"shop.Größen"} {ConstraintName.ForeignKey("shop.orders", "user_id")}"
        );
        Seeded
            .TextOf("aß_9", 30)
            .ForAll(part =>
                Assert.NotEqual(IndexName.For($"t{part}", $"c{part}", "x"), IndexName.For($"t{part}", $"c{part}", "y"))
            );
    }

    [Fact]
    public async Task The_reserved_words_include_all_of_PostgreSQLs()
    {
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        Assert.Subset(
            Identifier.ReservedWords,
            (
                await database.Sql.QueryAsync<string>("SELECT word FROM pg_get_keywords() WHERE catcode IN ('R', 'T')")
            ).ToHashSet()
        );
    }
}
