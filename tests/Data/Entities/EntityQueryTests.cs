using System.Linq.Expressions;

namespace Tandem.Tests;

public sealed class EntityQueryTests
{
    private static readonly string[] Titles = ["100% 'wool'", "a_b", "axb", "Emma", "back\\slash"];

    [Fact]
    public async Task Conditions_select_the_rows_that_they_select_in_C_sharp()
    {
        await using var node = await SeedAsync();
        var nothing = (int?)null;
        var some = new int?[] { 1, null };
        var none = new List<long>();
        var word = (string?)null;
        Expression<Func<Book, bool>>[] conditions =
        [
            book => book.Pages == nothing,
            book => book.Pages != 2,
            book => !(book.Pages > 1),
            book => book.Pages.HasValue && book.Pages.Value * 2 >= book.Price,
            book => book.Genre == Genre.Poetry || book.Id % 7 == 0,
            book => new[] { Genre.Novel }.Contains(book.Genre),
            book => some.Contains(book.Pages),
            book => none.Contains(book.Id),
            book => book.Title.Contains("0% '"),
            book => book.Title.StartsWith("a_", StringComparison.Ordinal),
            book => book.Title.EndsWith("MMA", StringComparison.OrdinalIgnoreCase),
            book => book.Title.Contains('\\'),
            book => word == null || book.Title.Contains(word),
            book => (book.Pages ?? 9) > 2,
            book => book.Tags.Contains("t1"),
            book => book.Published < new DateOnly(2000, 1, 9),
            book => (double)book.Id / 2 > 10.2,
        ];
        await node.InSessionAsync(
            async (session, _) =>
            {
                var all = await session.Query<Book>().ToListAsync();
                foreach (var condition in conditions)
                {
                    var query = session.Query<Book>().Where(condition);
                    Assert.True(
                        all.Where(condition.Compile()).SequenceEqual(await query.ToListAsync())
                            && all.Count(condition.Compile()) == await query.CountAsync(),
                        condition.ToString()
                    );
                }

                await Assert.ThrowsAsync<NotSupportedException>(() =>
                    session.FindByAsync<Book>(book => book.Title.GetHashCode() == 1)
                );
            }
        );
    }

    [Fact]
    public async Task Cursors_and_numbers_page_through_every_order_with_ties_and_nulls()
    {
        await using var node = await SeedAsync();
        Expression<Func<Book, object?>>[] properties =
        [
            book => book.Pages,
            book => book.Title,
            book => book.Price,
            book => book.Genre,
            book => book.Published,
            book => book.UpdatedAt,
        ];
        await node.InSessionAsync(
            async (session, _) =>
            {
                var random = new Random(7);
                for (var round = 0; round < 25; round++)
                {
                    var query = random
                        .GetItems(properties, 2)
                        .Distinct()
                        .Aggregate(session.Query<Book>(), (ordered, property) =>
                            ordered.OrderBy(property, descending: random.Next(2) == 0)
                        );
                    var all = await query.ToListAsync();
                    var paged = new List<Book>();
                    var size = random.Next(3, 12);
                    for (var next = ""; next is not null; )
                    {
                        (var items, next) = await query.PageAfterAsync(next, size);
                        paged.AddRange(items);
                    }

                    Assert.Equal(all, paged);
                    var second = await query.PageAsync(2, size);
                    Assert.Equal(all.Skip(size).Take(size), second.Items);
                    Assert.Equal(40, second.Total);
                }

                var foreign = (await session.Query<Book>().OrderBy(book => book.Title).PageAfterAsync(null, 1)).Next;
                foreach (
                    var cursor in new[]
                    {
                        foreign,
                        "nonsense",
                        PageRequest.EncodeCursor("[1]"),
                        PageRequest.EncodeCursor("null"),
                    }
                )
                {
                    Assert.Equal(
                        ErrorCodes.Invalid,
                        (
                            await Assert.ThrowsAsync<TandemException>(() =>
                                session.Query<Book>().PageAfterAsync(cursor)
                            )
                        ).Code
                    );
                }
            }
        );
    }

    [Fact]
    public async Task Bulk_changes_reach_the_rows_and_the_sessions_own_entities()
    {
        await using var node = await SeedAsync();
        await node.InSessionAsync(
            async (session, _) =>
            {
                var first = (await session.FindAsync<Book>(1))!;
                var last = (await session.FindAsync<Book>(40))!;
                Assert.Equal(
                    20,
                    await session
                        .Query<Book>()
                        .Where(book => book.Genre == Genre.Novel)
                        .Set(book => book.Price, book => book.Price + 10)
                        .Set(book => book.Extra, "[1]")
                        .UpdateAsync()
                );
                Assert.Equal((10, "[1]", 1), (first.Price, first.Extra, first.Version));
                Assert.Equal(
                    5,
                    await session.Query<Book>().OrderBy(book => book.Id, descending: true).Take(5).DeleteAsync()
                );
                Assert.Equal(EntityStatus.Detached, session.EntryOf(last).State);
            }
        );
        Assert.Equal(35, await node.Database.ScalarAsync<long>("SELECT max(id) FROM books"));
    }

    private static async Task<Node> SeedAsync()
    {
        var node = await BookstoreNode.StartAsync();
        await node.InSessionAsync(
            (session, _) =>
                session.InsertAllAsync(
                    Enumerable
                        .Range(0, 40)
                        .Select(n => new Book
                        {
                            Title = Titles[n % 5],
                            Genre = (Genre)(n % 2),
                            Pages = n % 4 == 0 ? null : n % 4,
                            Price = n % 3 * 1.25m,
                            Tags = [$"t{n % 3}"],
                            Extra = "{}",
                            Published = n % 7 == 0 ? null : new(2000, 1, 1 + (n % 20)),
                        })
                )
        );
        return node;
    }
}
