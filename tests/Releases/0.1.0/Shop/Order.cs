using System.Text.Json.Serialization;

namespace Shop;

public enum Size
{
    Small,
    ExtraLarge,
}

public sealed record Line(string Sku, [property: JsonPropertyName("qty")] int Quantity);

[JsonDerivedType(typeof(Card), "card")]
public abstract record Payment;

public sealed record Card(string Brand) : Payment;

/// <summary>A value with the kinds of members whose JSON depends on the serializer's options.</summary>
public sealed record Order(
    Guid Id,
    string Customer,
    Size Size,
    decimal Total,
    long Serial,
    DateTimeOffset PlacedAt,
    DateOnly Due,
    TimeSpan Window,
    byte[] Label,
    IReadOnlyList<Line> Lines,
    Dictionary<string, int> Stock,
    Payment Payment,
    string? Note,
    string ApiKey)
{
    public static Order Sample => new(
        new Guid("00000000-0000-4000-8000-000000000001"),
        "Zoë <\"茶\"> & 🫖",
        Size.ExtraLarge,
        19.90m,
        9_007_199_254_740_993,
        new DateTimeOffset(2020, 2, 29, 9, 30, 0, TimeSpan.FromHours(2)),
        new DateOnly(2020, 3, 1),
        TimeSpan.FromMinutes(90),
        [0, 1, 255],
        [new Line("tea", 2), new Line("pot", 1)],
        new Dictionary<string, int> { ["North Hall"] = 3 },
        new Card("debit"),
        null,
        "not-a-secret");

    /// <summary>It is stored, but has no setter to read it back with.</summary>
    public int LineCount => Lines.Count;

    /// <summary>Throws unless this is the sample. It compares without JSON, which is what is under test.</summary>
    public string RequireWhole()
    {
        if (Describe() != Sample.Describe())
        {
            throw new InvalidOperationException($"The order has changed: {Describe()}");
        }

        return "whole";
    }

    private string Describe()
    {
        object?[] members =
        [
            Id, Customer, Size, Total, Serial, PlacedAt.ToString("O"), Due, Window, Convert.ToHexString(Label),
            .. Lines, .. Stock, Payment, Note ?? "no note", ApiKey,
        ];
        return string.Join(" | ", members);
    }
}
