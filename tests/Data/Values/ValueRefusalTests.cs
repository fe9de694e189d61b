using System.Net;
using System.Net.Mail;
using System.Security.Claims;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Primitives;

namespace Tandem.Tests.Values;

public sealed class ValueRefusalTests
{
    private static readonly ValueJson Plain = ValueJson.Default;

    [Fact]
    public void A_default_that_is_left_out_does_not_arrive_as_the_initial_value()
    {
        var flags = RoundTrip(
            Plain,
            new Flags
            {
                On = false,
                Label = null,
                Retries = 0,
            }
        );
        Assert.Equal((false, null, 0), (flags.On, flags.Label, flags.Retries));

        var positional = new Positional("a", On: false) { Alias = null };
        Assert.Equal(positional, RoundTrip(Plain, positional));
    }

    [Fact]
    public void A_default_that_arrives_by_itself_is_still_left_out()
    {
        Assert.DoesNotContain("note", Plain.Write(new Flags()));
        Assert.Equal("""{"name":"a","on":true,"alias":"a"}""", Plain.Write(new Positional("a")));
    }

    [Fact]
    public void A_getter_that_throws_is_named()
    {
        var refusal = AssertRefused(new Box<Scores[]>([new([1]), new([])]), "Content.Average", "[JsonIgnore]");
        Assert.IsType<InvalidOperationException>(refusal.InnerException);

        AssertRefused(new Box<Outcome>(new()), "Box<Outcome>.Content.Value", "[JsonIgnore]");
        AssertRefused(new Box<IPAddress>(IPAddress.Parse("10.0.0.1")), "Content.ScopeId", "AddJsonConverter");
        Assert.Contains(
            "Scores.Average",
            Assert.Throws<TandemException>(() => Plain.WriteReport(new Scores([]))).Message
        );
    }

    [Fact]
    public void A_number_that_JSON_lacks_is_named_and_arrives_with_the_remedy()
    {
        AssertRefused(new Box<double>(double.NaN), "Box<Double>.Content", "AllowNamedFloatingPointLiterals");
        AssertRefused(new { all = new List<float?> { float.PositiveInfinity } }, "value.all", "finite");
        AssertRefused(new { reading = new Reading(double.NaN), other = double.NaN }, "value.other", "finite");
        Assert.Equal(double.NaN, RoundTrip(Plain, new Reading(double.NaN)).Value);
    }

    [Fact]
    public void A_cycle_and_a_chain_that_is_too_deep_are_named_briefly()
    {
        var parent = new Tree();
        parent.Children.Add(new Tree { Parent = parent });
        AssertRefused(parent, "Tree.Children.Parent would", "[JsonIgnore]");

        var chain = Enumerable.Range(0, 1000).Aggregate(new Tree(), (above, _) => new Tree { Parent = above });
        Assert.InRange(AssertRefused(chain, "Tree.Parent", "levels").Message.Length, 1, 250);
    }

    [Fact]
    public void A_grid_and_a_key_that_is_no_text_are_named()
    {
        AssertRefused(new Box<int[,]>(new int[1, 1]), "Content", "array of arrays");
        AssertRefused(new Box<Dictionary<SeatId, int>>(new() { [new(1)] = 2 }), "Content", "AddJsonConverter");
    }

    [Fact]
    public void A_typed_id_with_a_converter_can_be_a_key()
    {
        var values = new ValueJson([new SeatIdConverter(), new TicketIdConverter(prefix: "")], []);
        var seats = new Dictionary<SeatId, int> { [new(1)] = 2 };
        var tickets = new Dictionary<TicketId, int> { [new(3)] = 4 };

        Assert.Equal("""{"1":2}""", values.Write(seats));
        Assert.Equal(seats, RoundTrip(values, seats));
        Assert.Equal(tickets, RoundTrip(values, tickets));
        Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<Dictionary<SeatId, int>>("""{"x": 1}""", values.Input)
        );
    }

    [Fact]
    public void A_remedy_is_one_that_the_app_can_follow()
    {
        var paged = AssertRefused(new CountedList { Total = 9 }, "CountedList.Total", "only the items");
        Assert.DoesNotContain("public property", paged.Message);

        var address = AssertRefused(new Box<IPAddress>(IPAddress.Loopback), "Content", "AddJsonConverter");
        Assert.DoesNotContain("JsonDerivedType", address.Message);
        Assert.DoesNotContain("Add one", Plain.FindTypeError(typeof(List<TimeZoneInfo>)));

        var values = new ValueJson([new AddressConverter()], []);
        Assert.Equal(IPAddress.Loopback, RoundTrip(values, new Box<IPAddress>(IPAddress.Loopback)).Content);
        Assert.Equal("\"127.0.0.1\"", values.Write(IPAddress.Loopback));
    }

    [Fact]
    public void A_type_that_cannot_be_read_is_written_for_REST_readers_and_its_read_names_the_member()
    {
        AssertUnreadable(new MailAddress("ann@example.com"));
        AssertUnreadable(TimeZoneInfo.Utc);
        AssertUnreadable(new Claim("role", "admin"));
        AssertUnreadable(new StringValues(["a", "b"]));
        AssertUnreadable(Enumerable.Range(1, 2).ToLookup(number => number));
        AssertUnreadable(new Doubled("a", 4));

        static void AssertUnreadable<T>(T content)
        {
            var written = Plain.ToNode(new Box<T>(content))!;
            var refusal = Assert.Throws<TandemException>(() => Plain.Read<Box<T>>(written));
            Assert.Contains(">.Content would not arrive whole", refusal.Message);
            Assert.Contains("AddJsonConverter", refusal.Message);
        }
    }

    private static T RoundTrip<T>(ValueJson values, T value) =>
        JsonSerializer.Deserialize<T>(values.WriteAs(value, typeof(T)), values.Stored)!;

    private static TandemException AssertRefused(object value, string member, string remedy)
    {
        var refusal = Assert.Throws<TandemException>(() => Plain.Write(value));
        Assert.Equal(ErrorCodes.Invalid, refusal.Code);
        Assert.Contains(member, refusal.Message);
        Assert.Contains(remedy, refusal.Message);
        return refusal;
    }

    private sealed class Flags
    {
        public Flags() => Reset();

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public bool On { get; set; } = true;

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Label { get; set; } = "none";

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public int Retries { get; set; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Note { get; set; }

        private void Reset() => Retries = 3;
    }

    private sealed record Positional(
        string Name,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool On = true,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Count = 0
    )
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Alias { get; init; } = Name;

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Note { get; init; }
    }

    private sealed record Scores(List<int> Items)
    {
        public double Average => Items.Average();
    }

    private sealed class Outcome
    {
        private readonly int _value = 1;

        public bool IsOk { get; set; }

        public int Value => IsOk ? _value : int.Parse("failed", null);
    }

    private sealed record Reading(
        [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)] double Value
    );

    private sealed class Doubled(string name, int number)
    {
        public string Name => name;

        public int Twice => number * 2;
    }

    private sealed class Tree
    {
        public Tree? Parent { get; set; }

        public List<Tree> Children { get; set; } = [];
    }

    private sealed class AddressConverter : JsonConverter<IPAddress>
    {
        public override IPAddress Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            IPAddress.Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, IPAddress value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
