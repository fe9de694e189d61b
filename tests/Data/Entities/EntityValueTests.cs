using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations.Schema;
using System.Data;
using System.Net;

namespace Tandem.Tests.Values;

public sealed class EntityValueTests
{
    static EntityValueTests() => Dapper.SqlMapper.AddTypeHandler(new ParcelIdHandler());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_kind_of_property_is_saved_and_loaded(bool isBulk)
    {
        await using var node = await StartAsync();
        await node.InSessionAsync(
            async (session, _) =>
            {
                Parcel[] parcels = [Sample(1), new() { Id = new(2) }];
                if (isBulk)
                {
                    await session.InsertAllAsync(parcels);
                    return;
                }

                Array.ForEach(parcels, session.Add);
            }
        );
        Assert.Equal(
            "Oslo T3 {a,b} {1}",
            await node.Database.ScalarAsync<string>(
                "SELECT concat_ws(' ', address->>'city', address->>'ticket', tags, genres) FROM parcels WHERE id = 1"
            )
        );

        await node.InSessionAsync(
            async (session, _) =>
            {
                var found = (await session.FindAsync<Parcel>(new ParcelId(1)))!;
                Assert.Equal(Summarize(Sample(1)), Summarize(found));
                Assert.Equal(EntityStatus.Unchanged, session.EntryOf(found).State);
                Assert.Equal(
                    Summarize(new() { Id = new(2) }),
                    Summarize((await session.FindAsync<Parcel>(new ParcelId(2)))!)
                );
            }
        );
    }

    [Fact]
    public async Task A_change_inside_a_value_is_written_and_reaches_no_cached_copy()
    {
        await using var node = await StartAsync();
        await node.InSessionAsync((session, _) => session.SaveAsync(Sample(1)));
        await node.InSessionAsync(
            async (session, _) =>
            {
                (await session.FindAsync<Parcel>(new ParcelId(1)))!.Tags.Add("forgotten");
                session.Clear();

                var parcel = (await session.FindAsync<Parcel>(new ParcelId(1)))!;
                parcel.Tags.Add("c");
                parcel.Extra!["n"] = 2;
                parcel.Counts["y"] = 2;
                parcel.Weight = null;
                Assert.Equal(["Weight", "Tags", "Counts", "Extra"], session.EntryOf(parcel).ChangedProperties);
            }
        );
        Assert.Equal(
            "{a,b,c} 2 2",
            await node.Database.ScalarAsync<string>(
                "SELECT concat_ws(' ', tags, extra->>'n', counts->>'y', weight) FROM parcels"
            )
        );
    }

    [Fact]
    public async Task Queries_compare_search_order_and_set_such_properties()
    {
        await using var node = await StartAsync();
        await node.InSessionAsync(
            async (session, _) =>
            {
                await session.SaveAsync(Sample(1));
                await session.SaveAsync(new Parcel { Id = new(2) });
                var all = session.Query<Parcel>();
                var oslo = Sample(1).Address;
                var first = new ParcelId(1);
                Address?[] addresses = [oslo];
                ParcelId[] ids = [first];
                EntityQuery<Parcel>[] queries =
                [
                    all.Where(parcel => parcel.Address == oslo),
                    all.Where(parcel => parcel.Address != null),
                    all.Where(parcel => parcel.Tags.Contains("a")),
                    all.Where(parcel => parcel.Genres.Contains(Genre.Poetry)),
                    all.Where(parcel => parcel.Stops.Contains(oslo!)),
                    all.Where(parcel => parcel.Id == first),
                    all.Where(parcel => ids.Contains(parcel.Id)),
                    all.Where(parcel => addresses.Contains(parcel.Address)),
                    all.Where(parcel => parcel.Related.Contains(new ParcelId(8))),
                ];
                foreach (var query in queries)
                {
                    Assert.Equal(first, Assert.Single(await query.ToListAsync()).Id);
                }

                var page = await all.PageAfterAsync(null, 1);
                Assert.Equal(new(2), Assert.Single((await all.PageAfterAsync(page.Next, 1)).Items).Id);
                await all.Set(parcel => parcel.Address, oslo).Set(parcel => parcel.Genres, [Genre.Novel]).UpdateAsync();
                Assert.All(await all.ToListAsync(), parcel =>
                    Assert.Equal((oslo, Genre.Novel), (parcel.Address, parcel.Genres[0]))
                );
            }
        );
    }

    [Fact]
    public async Task A_row_of_NULLs_loads_with_the_initial_values_and_is_not_rewritten()
    {
        await using var node = await StartAsync();
        await node.Database.Sql.ExecuteAsync("INSERT INTO parcels (id) VALUES (5)");
        await node.InSessionAsync(
            async (session, _) =>
                Assert.Equal(
                    Summarize(new() { Id = new(5) }),
                    Summarize((await session.FindAsync<Parcel>(new ParcelId(5)))!)
                )
        );
        Assert.Equal(1, await node.Database.CountAsync("parcels WHERE tags IS NULL"));
    }

    [Fact]
    public async Task A_property_without_a_column_is_left_out_with_one_warning_and_a_relation_with_none()
    {
        await using var node = await StartAsync();
        await node.Database.Sql.ExecuteAsync(
            "CREATE TABLE crates (id serial PRIMARY KEY, labels text, codes text[] NOT NULL DEFAULT '{x}')"
        );
        await node.InSessionAsync(
            (session, _) => session.SaveAsync(new Crate { Tags = ["lost"], Labels = ["a", "b"] })
        );
        await node.InSessionAsync(
            async (session, _) =>
            {
                var crate = (await session.FindAsync<Crate>(1))!;
                Assert.Equal(("a,b", "x", 0), (crate.LabelText, crate.Codes![0], crate.Tags.Count));
            }
        );
        Assert.Single(node.Log, line =>
            line.Contains("Crate.Tags is neither saved nor loaded", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(node.Log, line => line.Contains("Crate.Order", StringComparison.Ordinal));
    }

    [Fact]
    public async Task What_a_column_cannot_hold_is_refused_with_a_remedy()
    {
        await using var node = await StartAsync();
        await node.Database.Sql.ExecuteAsync("CREATE TABLE crates (id serial PRIMARY KEY, labels text, tags integer)");
        var misfit = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            node.InSessionAsync((session, _) => session.SaveAsync(new Crate()))
        );
        Assert.Contains("Tags is a List<String>, which its column of the type integer cannot hold", misfit.Message);

        var sliced = await Assert.ThrowsAsync<TandemException>(() =>
            node.InSessionAsync((session, _) => session.SaveAsync(new Parcel { Id = new(1), Pet = new Dog("Rex", 1) }))
        );
        Assert.Contains("Parcel.Pet cannot be saved", sliced.Message);
    }

    private static async Task<Node> StartAsync()
    {
        var node = await Node.StartAsync(
            new NodeOptions { Tandem = tandem => tandem.AddJsonConverter(new TicketIdConverter()) }
        );
        await node.Database.Sql.ExecuteAsync(
            """
            CREATE TABLE parcels (
                id bigint PRIMARY KEY, address jsonb, weight jsonb, size json, tags varchar(9)[], genres smallint[], days date[],
                related bigint[], stops jsonb, counts jsonb, extra jsonb, sender inet, pet jsonb, scratch jsonb, parent bigint)
            """
        );
        return node;
    }

    private static Parcel Sample(long id) =>
        new()
        {
            Id = new(id),
            Address = new("Oslo", new(3)),
            Weight = new(250),
            Size = (1, 2),
            Tags = { "a", "b" },
            Genres = [Genre.Poetry],
            Days = [new(2026, 1, 2)],
            Related = [new(8)],
            Stops = [new("Oslo", new(3))],
            Counts = { ["x"] = 1 },
            Extra = new JsonObject { ["n"] = 1 },
            Sender = IPAddress.Loopback,
            Parent = new(7),
        };

    private static string Summarize(Parcel parcel) =>
        string.Join(
            '|',
            parcel.Id.ToNumber(),
            parcel.Address?.City,
            parcel.Address?.Ticket.ToNumber(),
            parcel.Weight?.Grams,
            parcel.Size,
            string.Concat(parcel.Tags),
            string.Concat(parcel.Genres),
            string.Concat(parcel.Days),
            parcel.Stops.Count,
            parcel.Related.Sum(id => id.ToNumber()),
            string.Concat(parcel.Counts),
            parcel.Extra,
            parcel.Sender,
            parcel.Parent?.ToNumber()
        );

    internal readonly record struct ParcelId
    {
        private readonly long _number;

        public ParcelId(long number) => _number = number;

        public long ToNumber() => _number;
    }

    internal sealed record Address(string City, TicketId Ticket);

    [CachedEntity("1h")]
    internal sealed class Parcel
    {
        public ParcelId Id { get; set; }

        public Address? Address { get; set; }

        public Weight? Weight { get; set; }

        public (int, int) Size { get; set; }

        public List<string> Tags { get; } = [];

        public Genre[] Genres { get; set; } = [];

        public ImmutableList<DateOnly> Days { get; set; } = [];

        public HashSet<ParcelId> Related { get; set; } = [];

        public List<Address> Stops { get; set; } = [];

        public Dictionary<string, int> Counts { get; set; } = [];

        public JsonNode? Extra { get; set; }

        public IPAddress? Sender { get; set; }

        public Animal? Pet { get; set; }

        public ParcelId? Parent { get; set; }

        [NotMapped]
        public Lazy<int> Scratch { get; set; } = new();
    }

    internal sealed class Crate
    {
        public int Id { get; set; }

        public List<string> Tags { get; set; } = [];

        public List<string>? Codes { get; set; }

        [Column("labels")]
        public string LabelText { get; set; } = "";

        public List<string> Labels
        {
            get => [.. LabelText.Split(',')];
            set => LabelText = string.Join(',', value);
        }

        // A relation whose name no column could have.
        public Book? Order { get; set; }
    }

    private sealed class ParcelIdHandler : Dapper.SqlMapper.TypeHandler<ParcelId>
    {
        public override ParcelId Parse(object value) => new((long)value);

        public override void SetValue(IDbDataParameter parameter, ParcelId value) => parameter.Value = value.ToNumber();
    }
}
