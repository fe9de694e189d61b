using System.ComponentModel.DataAnnotations.Schema;

namespace Tandem.Tests.Values;

public sealed class EntityMemberTests
{
    private const string VouchersSql = """
        CREATE TABLE vouchers (
            id bigint PRIMARY KEY, code varchar(40), genre smallint, uses integer, notes text[], owner text,
            holder text, shout text, remark text, created_at timestamptz NOT NULL DEFAULT now(),
            number bigint GENERATED ALWAYS AS IDENTITY, twice integer GENERATED ALWAYS AS (uses * 2) STORED)
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Get_only_properties_and_public_fields_are_saved_and_loaded(bool isBulk)
    {
        await using var node = await StartAsync(VouchersSql);
        var sent = new Voucher(1, Genre.Poetry) { Uses = 3, Notes = ["a"] };
        await node.InSessionAsync((session, _) => isBulk ? session.InsertAllAsync([sent]) : session.SaveAsync(sent));

        await node.InSessionAsync(
            async (session, _) =>
            {
                var found = (await session.FindAsync<Voucher>(1))!;
                Assert.Equal((sent.Code, Genre.Poetry, 3, "a"), (found.Code, found.Genre, found.Uses, found.Notes[0]));
                Assert.Equal((1, 6), (found.Number, found.Twice));
                Assert.NotEqual(default, found.CreatedAt);
                Assert.Equal(EntityStatus.Unchanged, session.EntryOf(found).State);
                found.Uses++;
            }
        );

        Assert.Equal(1, await node.Database.CountAsync("vouchers WHERE uses = 4 AND num_nulls(shout, holder) = 2"));
    }

    [Fact]
    public async Task Queries_filter_and_page_by_such_members()
    {
        await using var node = await StartAsync(VouchersSql);
        await node.InSessionAsync(
            async (session, _) =>
            {
                var poetry = new Voucher(1, Genre.Poetry) { Uses = 2 };
                await session.SaveAsync(poetry);
                await session.SaveAsync(new Voucher(2, Genre.Novel) { Uses = 1 });

                var all = session.Query<Voucher>();
                var matching = all.Where(voucher => voucher.Genre == Genre.Poetry && voucher.Code == poetry.Code);
                Assert.Same(poetry, Assert.Single(await matching.ToListAsync()));

                var byUses = all.OrderBy(voucher => voucher.Uses).OrderBy(voucher => voucher.CreatedAt);
                var page = await byUses.PageAfterAsync(null, 1);
                Assert.Same(poetry, Assert.Single((await byUses.PageAfterAsync(page.Next, 1)).Items));
            }
        );
    }

    [Fact]
    public async Task Without_their_columns_they_are_left_out_in_silence()
    {
        await using var node = await StartAsync(
            "CREATE TABLE vouchers (id bigint PRIMARY KEY, owner text, remark text)"
        );
        var voucher = new Voucher(1, Genre.Poetry);
        await node.InSessionAsync((session, _) => session.SaveAsync(voucher));
        await node.InSessionAsync(async (session, _) => Assert.NotNull(await session.FindAsync<Voucher>(1)));

        Assert.Equal(default, voucher.CreatedAt);
        Assert.DoesNotContain(node.Log, line => line.Contains("Voucher.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_column_that_cannot_hold_one_is_refused()
    {
        await using var node = await StartAsync(
            "CREATE TABLE vouchers (id bigint PRIMARY KEY, owner text, remark text, genre text)"
        );
        var misfit = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            node.InSessionAsync((session, _) => session.SaveAsync(new Voucher(1, Genre.Poetry)))
        );
        Assert.Contains("Genre is a Genre, which its column of the type text cannot hold", misfit.Message);
    }

    [Fact]
    public async Task A_null_does_not_load_as_the_initial_value()
    {
        await using var node = await StartAsync(VouchersSql);
        await node.InSessionAsync((session, _) => session.SaveAsync(new Voucher(1, Genre.Novel) { Remark = null }));
        await node.InSessionAsync(async (session, _) => Assert.Null((await session.FindAsync<Voucher>(1))!.Remark));
    }

    private static async Task<Node> StartAsync(string tableSql)
    {
        var node = await Node.StartAsync(new NodeOptions());
        await node.Database.Sql.ExecuteAsync(tableSql);
        return node;
    }

    internal sealed class Voucher(long id, Genre genre)
    {
        public int Uses;

        [Column("notes")]
        public List<string> Notes = [];

        private string _owner = "Ann";

        private Voucher()
            : this(0, default) { }

        [DatabaseGenerated(DatabaseGeneratedOption.None)]
        public long Id { get; set; } = id;

        public string Code { get; } = Guid.NewGuid().ToString();

        public Genre Genre { get; } = genre;

        public DateTimeOffset CreatedAt { get; }

        public long Number { get; }

        public int Twice { get; }

        public string? Remark { get; set; } = "none";

        public string Owner
        {
            get => _owner;
            set => _owner = value;
        }

        // These two are computed, although the table has columns of their names.
        public string Holder => _owner;

        public string Shout => Code.ToUpperInvariant();
    }
}
