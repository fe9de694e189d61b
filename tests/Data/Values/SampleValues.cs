using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Tests.Values;

/// <summary>A typed id that shows nothing of itself.</summary>
public readonly record struct TicketId
{
    private readonly int _number;

    public TicketId(int number) => _number = number;

    public int ToNumber() => _number;
}

public sealed class TicketIdConverter(string prefix = "T") : JsonConverter<TicketId>
{
    public override TicketId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(int.Parse(reader.GetString()![prefix.Length..], null));

    public override void Write(Utf8JsonWriter writer, TicketId value, JsonSerializerOptions options) =>
        writer.WriteStringValue($"{prefix}{value.ToNumber()}");
}

/// <summary>A typed id that needs no converter.</summary>
public readonly record struct SeatId(int Value);

public sealed class SeatIdConverter : JsonConverter<SeatId>
{
    public override SeatId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.GetInt32());

    public override void Write(Utf8JsonWriter writer, SeatId value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value.Value);
}

public readonly struct Weight(int grams)
{
    public int Grams { get; } = grams;
}

public sealed class Email
{
    private Email(string text) => Address = text;

    public string Address { get; }

    public static Email Parse(string text) => new(text);
}

public sealed class Renamed(int input, string label)
{
    public int Number { get; } = input;

    public string Label { get; } = label;
}

public sealed class Account
{
    private readonly List<string> _notes = [];

#pragma warning disable CA1051 // Public fields are what is tested.
    public int Counter;
#pragma warning restore CA1051

    public string Name { get; set; } = "";

    public bool IsAdmin { get; private set; }

    public int Level { get; internal set; }

    public Guid Token { get; } = Guid.NewGuid();

    public List<int> Scores { get; } = [1];

    public Dictionary<string, int> Limits { get; } = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<string> Notes => _notes.AsReadOnly();

    public string Greeting => field ??= $"Hello, {Name}";

    [JsonIgnore]
    public string? Scratch { get; set; }

    public static Account Admin()
    {
        var account = new Account
        {
            Name = "Ann",
            IsAdmin = true,
            Level = 3,
            Counter = 4,
            Scratch = "left out",
        };
        account.Scores.Add(2);
        account.Limits["Daily"] = 5;
        account._notes.Add("trusted");
        return account;
    }
}

/// <summary>Its getter is no plain view of its field.</summary>
public sealed class Taxed
{
    private decimal _total;

    public string Name { get; set; } = "";

    public decimal Total => _total * 1.2m;

    public Taxed Add(decimal amount)
    {
        _total += amount;
        return this;
    }
}

public sealed class CountedList : List<int>
{
    public int Total { get; set; }
}

public interface INamed
{
    string Name { get; }
}

public record Animal(string Name) : INamed;

public sealed record Dog(string Name, int Tricks) : Animal(Name);

[JsonDerivedType(typeof(Card), "card")]
public abstract record Payment;

public sealed record Card(string Last4) : Payment;

public sealed record Box<T>(T Content);

public sealed record Pair(int A, int B)
{
    public int Sum { get; } = A + B;
}

/// <summary>One of each kind that System.Text.Json alone would change.</summary>
public sealed record Mixed(
    (int, int) Tuple,
    Account Account,
    Weight Weight,
    Email Email,
    Renamed Renamed,
    Stack<int> Stack,
    ImmutableStack<int> Frozen,
    ReadOnlyCollection<int> Fixed,
    BigInteger Huge,
    Vector2 Vector,
    Payment Payment,
    TicketId Ticket
)
{
    public static Mixed Sample() =>
        new(
            (1, 2),
            Account.Admin(),
            new(250),
            Email.Parse("a@b.c"),
            new(6, "six"),
            new([1, 2, 3]),
            [1, 2, 3],
            new([7]),
            BigInteger.Pow(10, 30),
            new(1.5f, 2),
            new Card("4242"),
            new(9)
        );

    /// <summary>Reads every part without JSON, so that equal summaries mean equal values.</summary>
    public string Summarize() =>
        string.Join(
            ' ',
            Tuple,
            Account.IsAdmin,
            Account.Level,
            Account.Counter,
            Account.Token,
            string.Concat(Account.Scores),
            Account.Limits.GetValueOrDefault("DAILY"),
            string.Concat(Account.Notes),
            Weight.Grams,
            Email.Address,
            Renamed.Number,
            Renamed.Label,
            string.Concat(Stack),
            string.Concat(Frozen),
            Fixed[0],
            Huge,
            Vector,
            Payment,
            Ticket.ToNumber()
        );
}
