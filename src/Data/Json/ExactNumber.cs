using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>A JSON number as digits and a count of decimal places, so that 0.10 + 0.2 is 0.30 and no id is rounded.</summary>
internal readonly record struct ExactNumber(BigInteger Digits, int Places)
{
    private const int MostDigits = 1000;

    public static ExactNumber operator +(ExactNumber a, ExactNumber b)
    {
        var places = Math.Max(a.Places, b.Places);
        return new(a.Scaled(places) + b.Scaled(places), places);
    }

    public static ExactNumber operator -(ExactNumber number) => number with { Digits = -number.Digits };

    public static ExactNumber operator *(ExactNumber a, ExactNumber b) =>
        a.Places + b.Places <= MostDigits && a.Digits.GetBitLength() + b.Digits.GetBitLength() <= 4 * MostDigits
            ? new(a.Digits * b.Digits, a.Places + b.Places)
            : throw TooLong();

    /// <summary>The number that a JSON value is, or null if it is something else.</summary>
    public static ExactNumber? Of(JsonNode? node) =>
        JsonComparison.KindOf(node) == JsonValueKind.Number ? Parse(node!.ToJsonString()) : null;

    /// <summary>Reads valid JSON number text.</summary>
    public static ExactNumber Parse(string json)
    {
        var parts = json.Split('e', 'E');
        var exponent = 0;
        if (
            json.Length > MostDigits
            || (
                parts.Length > 1
                && (
                    !int.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
                    || exponent is > MostDigits or < -MostDigits
                )
            )
        )
        {
            throw TooLong();
        }

        var point = parts[0].IndexOf('.');
        var number = new ExactNumber(
            BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture),
            (point < 0 ? 0 : parts[0].Length - point - 1) - exponent
        );
        return number.Places < 0 ? new(number.Scaled(0), 0) : number;
    }

    public override string ToString()
    {
        var digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        return (Digits.Sign < 0 ? "-" : "") + (Places == 0 ? digits : digits.Insert(digits.Length - Places, "."));
    }

    public bool IsInteger => Digits % BigInteger.Pow(10, Places) == 0;

    /// <summary>Negative, zero or positive as this number is less than, equal to or greater than the other.</summary>
    public int Compare(ExactNumber other) => (this + -other).Digits.Sign;

    public JsonNode ToNode() => JsonNode.Parse(ToString())!;

    private static TandemException TooLong() =>
        new(ErrorCodes.LimitExceeded, $"Arithmetic takes numbers of at most {MostDigits} digits.");

    private BigInteger Scaled(int places) => Digits * BigInteger.Pow(10, places - Places);
}
