using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Tests.Values;

public sealed class ValueJsonTests
{
    private static readonly ValueJson Plain = ValueJson.Default;

    [Theory]
    [InlineData(typeof(Box<TicketId>), "AddJsonConverter")]
    [InlineData(typeof(Dictionary<string, List<TicketId?>>), "AddJsonConverter")]
    [InlineData(typeof(Box<(int, TicketId)>), "Content.Item2")]
    [InlineData(typeof(List<INamed>), "JsonDerivedType")]
    [InlineData(typeof(List<Lazy<int>>), "JSON cannot hold Lazy<Int32>")]
    [InlineData(typeof(List<InvalidOperationException>), "JSON cannot hold")]
    [InlineData(typeof(List<Func<int>>), "JSON cannot hold")]
    [InlineData(typeof(List<int[,]>), "JSON cannot hold")]
    [InlineData(typeof(List<System.Collections.Concurrent.ConcurrentBag<int>>), "cannot be filled")]
    public void A_type_that_cannot_arrive_is_named_with_a_remedy(Type type, string words) =>
        Assert.Contains(words, Plain.FindTypeError(type));

    [Fact]
    public void A_value_that_would_change_is_refused_with_its_member()
    {
        AssertRefused(new Box<Animal>(new Dog("Rex", 2)), "Box<Animal>.Content", "JsonDerivedType");
        AssertRefused(new Box<INamed>(new Animal("Tom")), "Box<INamed>.Content", "JsonDerivedType");
        AssertRefused(new Box<Taxed>(new Taxed().Add(10)), "Taxed._total", "[JsonIgnore]");
        AssertRefused(new Box<CountedList>(new() { Total = 9 }), "CountedList.Total", "[JsonIgnore]");
        AssertRefused(new Box<object>(new TicketId(1)), "Content", "AddJsonConverter");
        AssertRefused(new Box<Lazy<int>>(new(() => 5)), "Content", "AddJsonConverter");
        AssertRefused(new Box<Exception>(new InvalidOperationException("No.")), "Content", "would not arrive whole");

        static void AssertRefused(object value, string member, string remedy)
        {
            var refusal = Assert.Throws<TandemException>(() => Plain.WriteAs(value, value.GetType()));
            Assert.Contains(member, refusal.Message);
            Assert.Contains(remedy, refusal.Message);
        }
    }

    [Fact]
    public void Values_that_lose_nothing_keep_their_JSON()
    {
        object[] values =
        [
            new
            {
                a = 1,
                list = new[] { new { b = "x" } },
                lazy = Enumerable.Range(1, 2).Select(number => number),
            },
            new Dictionary<string, object?>
            {
                ["n"] = 1,
                ["d"] = new Dog("Rex", 1),
                ["none"] = null,
            },
            new Pair(1, 2),
            new Taxed { Name = "untouched" },
            new Box<INamed?>(null),
            new Box<Payment>(new Card("1")),
            new Summary([1, 2]),
            new Defaults(),
            new Stack<int>([1, 2]),
            KeyValuePair.Create("k", 1),
            new Version(1, 2),
            new Uri("https://example.com"),
            Tuple.Create(1, "a"),
            new JsonObject { ["a"] = 1 },
            new List<Genre> { 0 },
        ];
        Assert.All(values, value => Assert.Equal(TandemJson.Write(value), Plain.Write(value)));
        Assert.All(
            [typeof(Defaults), typeof(Taxed), typeof(Pair), typeof(Optional), typeof(Dictionary<string, object>)],
            type => Assert.Null(Plain.FindTypeError(type))
        );
        Assert.Equal("Tom", JsonSerializer.Deserialize<Defaults>(Plain.Write(new Defaults()), Plain.Stored)!.Pet.Name);
    }

    [Fact]
    public void What_a_constructor_computes_is_computed_again() =>
        Assert.Equal(7, JsonSerializer.Deserialize<Pair>("""{"a": 5, "b": 2, "sum": 3}""", Plain.Stored)!.Sum);

    [Fact]
    public void A_nullable_struct_arrives_and_a_caller_may_repeat_a_constant()
    {
        var json = Plain.WriteAs(new Box<Weight?>(new Weight(5)), typeof(Box<Weight?>));
        Assert.Equal(5, JsonSerializer.Deserialize<Box<Weight?>>(json, Plain.Stored)!.Content?.Grams);

        var errors = new FieldErrors();
        JsonBinder.Bind(
            JsonElement.Parse("""{"scores": [1], "isAdmin": false}"""),
            typeof(Account),
            errors,
            Plain.Input
        );
        Assert.Empty(errors.All);
    }

    [Fact]
    public void A_report_shows_an_interface_and_no_private_state()
    {
        Assert.Equal("""{"content":{"name":"Rex"}}""", Plain.WriteReport(new Box<INamed>(new Dog("Rex", 2))));
        Assert.Equal("""{"name":"","total":12.0}""", Plain.WriteReport(new Taxed().Add(10)));
    }

    [Fact]
    public void JSON_from_before_a_converter_still_opens()
    {
        var values = new ValueJson([new SeatIdConverter(), new TicketIdConverter()], []);
        var old = TandemJson.Write(new Box<(int, int)>((1, 2)));
        Assert.Equal((0, 0), JsonSerializer.Deserialize<Box<(int, int)>>(old, values.Stored)!.Content);
        Assert.Equal(new(4), JsonSerializer.Deserialize<SeatId>(TandemJson.Write(new SeatId(4)), values.Stored));
        Assert.Equal(default, JsonSerializer.Deserialize<TicketId>("{}", values.Stored));
        Assert.Equal(
            2,
            JsonSerializer.Deserialize<Stack<int>>(TandemJson.Write(new Stack<int>([1, 2])), values.Stored)!.Peek()
        );
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<TicketId>("{}", values.Input));
    }

    [Fact]
    public void A_converter_of_a_type_in_Tandems_formats_is_refused()
    {
        var refusal = Assert.Throws<ArgumentException>(() =>
            new OfflineServices(tandem =>
                tandem.AddJsonConverter(System.Text.Json.Serialization.Metadata.JsonMetadataServices.StringConverter)
            )
        );
        Assert.Contains("[JsonConverter]", refusal.Message);
    }

    private sealed class Summary(List<int> numbers)
    {
        public int Count => numbers.Count;
    }

    private sealed record Optional(INamed? Pet, Exception? Error);

    public sealed class Defaults
    {
        private readonly Lock _gate = new();

        public INamed Pet { get; } = new Animal("Tom");

        public ICollection<object> Events { get; } = [];

        [JsonIgnore]
        public Lock Gate => _gate;
    }
}
